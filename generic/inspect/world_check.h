/* Warnings of names that code uses and its world lacks. */
#ifndef MOO_INSPECT_WORLD_CHECK_H
#define MOO_INSPECT_WORLD_CHECK_H

#include "syntax/check.h"
#include "world/world.h"

typedef struct {
    World *world; /* if NULL, only functions are looked for */
    /*
     * NULL, or a valid Tcl list of what is yet to be defined, on whichever object: `.property`,
     * `:verb names`, `$name` for one that gets a new value, and `#` for new objects.
     */
    Tcl_Obj *expected;
    bool ignores_errors; /* the verb has no `d` flag */
} Surroundings;

/* The warnings of check_tree(), and then these. */
Warnings world_check(const Tree *tree, const ParseOptions *options, const Surroundings *around);

#endif

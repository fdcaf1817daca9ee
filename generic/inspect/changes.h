/* A comparison of two worlds that is under way, and the dicts in which it reports. */
#ifndef MOO_CHANGES_H
#define MOO_CHANGES_H

#include "world/verb.h"

typedef struct {
    World *old, *new;
    /* Also report a gained slot that is as its parent gives it, but not as every ancestor would. */
    bool is_thorough;
    bool is_starved; /* some text was too large, so the list is not to be used */
    Meter meter;
    Tcl_Obj *list;
} Changes;

/* `old` or `new` is NULL for what was added or removed. */
void changes_add(Changes *changes, const char *kind, ObjectId id, Tcl_Obj *name, Tcl_Obj *old,
                 Tcl_Obj *new);

Tcl_Obj *changes_new_attributes(Changes *changes, const Object *object);
Tcl_Obj *changes_new_verb(Changes *changes, const World *world, const Object *object,
                          Tcl_Size index);
Tcl_Obj *changes_new_slot(Changes *changes, World *world, const Object *object, Tcl_Size index);

#endif

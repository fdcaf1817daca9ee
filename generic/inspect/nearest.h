/* Finds the name that a misspelt one was most likely meant to be. */
#ifndef MOO_INSPECT_NEAREST_H
#define MOO_INSPECT_NEAREST_H

#include "inspect/uses.h"

/* These give TYPE_NONE if no name is near. The object must be valid, and `host` may be NULL. */
Value nearest_member(World *world, ObjectId id, UseKind kind, Tcl_Obj *name);
Value nearest_function(const FunctionTable *functions, const Names *host, Tcl_Obj *name);

/* Ends an unshared message with the suggestion, if there is one. */
void nearest_suggest(Tcl_Obj *message, const char *prefix, TAKEN Value nearest);

#endif

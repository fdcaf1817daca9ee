/* Verbs, waifs and anonymous objects as plain values, which mean the same in any world. */
#ifndef MOO_PORTRAIT_H
#define MOO_PORTRAIT_H

#include "world/verb.h"

/* The code as verb_code() lists it, with a newline after each line. */
Value portrait_of_code(Meter *meter, const World *world, const Verb *verb);

/* The letters whose bits are set, counting from the lowest. */
Value portrait_of_flags(unsigned flags, const char *letters);

/* The words for an object's flags, with spaces between. */
Value portrait_of_object_flags(unsigned flags);

/*
 * Whether an inherited slot is clear, with the owner and flags that it would get from its parent.
 * With `from_all`, it would get them from any of the ancestors that hand it down.
 */
bool slot_is_as_inherited(World *world, const Object *object, Tcl_Size index, bool from_all);

/* What a waif or an anonymous object holds. Others of their kind within it stay as they are. */
Value portrait_of_holder(Meter *meter, World *world, Value holder);

#endif

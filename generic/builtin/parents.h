/* Whether an object may have certain parents: what create() and chparents() both ask. */
#ifndef MOO_PARENTS_H
#define MOO_PARENTS_H

#include "vm/builtin.h"
#include "world/world.h"

/* `parents` is an object or a list of them. E_INVARG unless each is valid, or it is just #-1. */
bool parents_are_valid(const Call *call, Value parents);

/* E_PERM unless each has the flag or is the programmer's. */
bool parents_are_permitted(const Call *call, Value parents, ObjectFlag flag);

/* E_RECMOVE for a cycle; E_INVARG for a repeated parent or property. `id` may be NOTHING. */
bool parents_are_possible(const Call *call, ObjectId id, Value parents);

#endif

/* What MOO code can do with a waif: its properties, and indexing it through its verbs. */
#ifndef MOO_WAIFS_H
#define MOO_WAIFS_H

#include "vm/task.h"

/* NOTHING once the class has been recycled. */
ObjectId waifs_class(const World *world, Waif *waif);

/* The name by which a waif's property or verb is known on its class: it begins with a colon. */
Value waifs_member_name(Value name);

Value waifs_get(Task *task, Value waif, Value name);
bool waifs_set(Task *task, Value waif, Value name, Value value);

/* INDEX, INDEX_K or DESCEND, where B is a waif. */
Flow waifs_index(Task *task, const Instruction *at);

/* Whether a SET_INDEX or SET_PATH goes through a waif, and so must be left to waifs_assign. */
bool waifs_are_on_path(Frame *frame, const Instruction *at);
Flow waifs_assign(Task *task, const Instruction *at);

#endif

/* What MOO code can do with a waif: its properties, and indexing it through its verbs. */
#ifndef MOO_WAIF_ACCESS_H
#define MOO_WAIF_ACCESS_H

#include "vm/task.h"

/* NOTHING once the class has been recycled. */
ObjectId waif_access_class(const World *world, Waif *waif);

/* The name by which a waif's property or verb is known on its class: it begins with a colon. */
Value waif_access_member_name(Value name);

Value waif_access_get(Task *task, Value waif, Value name, PropertySite *site);
bool waif_access_set(Task *task, Value waif, Value name, PropertySite *site, Value value);

/* INDEX, INDEX_K or DESCEND, where B is a waif. */
Flow waif_access_index(Task *task, const Instruction *at);

/* Whether a SET_INDEX or SET_PATH goes through a waif, and so must be left to waif_access_assign.
 */
bool waif_access_is_on_path(Frame *frame, const Instruction *at);
Flow waif_access_assign(Task *task, const Instruction *at);

#endif

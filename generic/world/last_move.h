/*
 * Most objects have been moved, and few are asked when. So `last_move` keeps the usual map of
 * "source" and "time" packed in one word, under the tag TYPE_PENDING, and any other value as it is.
 */
#ifndef MOO_LAST_MOVE_H
#define MOO_LAST_MOVE_H

#include "world/world.h"

/* These two give what is to be stored in the field. */
Value last_move_new(const World *world, ObjectId source, int64_t time);
Value last_move_pack(TAKEN Value value);

/* The value of the property. It knows no limit and cannot fail. */
Value last_move_of(const World *world, const Object *object);

#endif

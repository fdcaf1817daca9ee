/* Checks that the objects of a database agree with one another, and makes a world of them. */
#ifndef MOO_VERIFY_H
#define MOO_VERIFY_H

#include "database/read_values.h"

/* LambdaMOO lists an object's children, and its contents, as a chain through the members. */
typedef struct {
    ObjectId first, next;
} Chain;

/* What the file says of an object that the Object has no place for. */
typedef struct {
    int64_t number, line;
    Chain children, contents;
    bool has_lost_ancestor; /* so it may have values for properties that are gone */
} ObjectRecord;

/* `records` is by object_index(). The slots are in the file's order, and end up in their layout's.
 */
bool verify_world(ValueReader *values, ObjectRecord *records);

#endif

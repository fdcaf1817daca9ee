/* A value may share its parts in memory, but a database spells each out every time. */
#ifndef MOO_DB_BULK_H
#define MOO_DB_BULK_H

#include "value/value.h"

/* Whether a value would take more than `most` bytes. The time taken does not depend on sharing. */
bool bulk_exceeds(Value value, int64_t most);

#endif

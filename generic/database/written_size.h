/* A value may share its parts in memory, but a database spells each out every time. */
#ifndef MOO_WRITTEN_SIZE_H
#define MOO_WRITTEN_SIZE_H

#include "value/value.h"

/* Whether a value would take more than `most` bytes. The time taken does not depend on sharing. */
bool written_size_exceeds(Value value, int64_t most);

#endif

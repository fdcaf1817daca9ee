/* What differs between two worlds, whose objects correspond by number. */
#ifndef MOO_DIFF_H
#define MOO_DIFF_H

#include "inspect/changes.h"

/* Adds every difference to the list, by object. Objects that the worlds share are not read. */
void diff_worlds(Changes *changes);

#endif

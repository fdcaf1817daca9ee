/* Tells which verb of an old object became which of a new one, and reports those that differ. */
#ifndef MOO_DIFF_VERBS_H
#define MOO_DIFF_VERBS_H

#include "inspect/changes.h"

/* One of the objects may be an empty stand-in. */
void diff_verbs(Changes *changes, const Object *old, const Object *new);

#endif

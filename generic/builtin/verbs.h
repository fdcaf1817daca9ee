/* What verbs.c shares with other functions on verbs. */
#ifndef MOO_VERBS_H
#define MOO_VERBS_H

#include "builtin/access.h"
#include "world/verb.h"

/* The verb of the first two arguments, if the programmer may read it; else NULL, with a fault. */
const Verb *verbs_readable(const Call *call);

#endif

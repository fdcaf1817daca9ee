/* Lays object definition files over a world. */
#ifndef MOO_IMPORT_H
#define MOO_IMPORT_H

#include "folder/parse.h"

/* The list of the objects created. A failure has its reason in the set, and changes nothing. */
Value import_definitions(World *world, DefSet *set);

#endif

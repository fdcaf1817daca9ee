/* The option `-load`. */
#ifndef MOO_LOAD_H
#define MOO_LOAD_H

#include "vm/machine.h"

/* Fills an empty world from the file or folder, and the encoding, of its settings. */
int load_database(Machine *machine);

#endif

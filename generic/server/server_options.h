/* What a database asks of its server, through the properties of $server_options. */
#ifndef MOO_OPTIONS_H
#define MOO_OPTIONS_H

#include "vm/machine.h"

/* TYPE_NONE if it is not set. */
BORROWED Value options_value(Machine *machine, const char *name);

/* The fallback stands in for one that is not an integer of at least `least`. */
int64_t options_int(Machine *machine, const char *name, int64_t least, int64_t fallback);

/* Reads those that the server caches: the `protect_` flags and the sizes of values. */
void options_load(Machine *machine);

#endif

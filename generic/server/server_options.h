/* What a database asks of its server, through the properties of $server_options. */
#ifndef MOO_SERVER_OPTIONS_H
#define MOO_SERVER_OPTIONS_H

#include "vm/machine.h"

/* TYPE_NONE if it is not set. */
BORROWED Value server_options_value(Machine *machine, const char *name);

/* The fallback stands in for one that is not an integer of at least `least`. */
int64_t server_options_int(Machine *machine, const char *name, int64_t least, int64_t fallback);

/* A list of lines. The database may replace it by a string, a list of them, or nothing. */
Value server_options_message(Machine *machine, const char *name, const char *fallback);

/* What $server_options gives a task. */
Budget server_options_limits(Machine *machine, bool is_foreground);

/* Reads those that the server caches: the `protect_` flags, the sizes of values, and
 * include_rt_vars. */
void server_options_load(Machine *machine);

#endif

/* What a password hash will cost, which must be known first because it cannot be interrupted. */
#ifndef MOO_PASSWORD_COST_H
#define MOO_PASSWORD_COST_H

#include "value/base.h"

/* It leaves a slower machine room within two seconds, and lets scrypt and yescrypt have 128 MB. */
#define MOST_PASSWORD_COST 1.2e6

/*
 * About how many microseconds libxcrypt takes, from the arguments alone, so that every machine
 * refuses the same hashes. Infinity if the salt's method or its parameters are unknown.
 */
double password_cost(const char *salt, Tcl_Size key_bytes);

#endif

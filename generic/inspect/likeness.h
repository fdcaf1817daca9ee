/* Values of different worlds, compared and printed by their structure. */
#ifndef MOO_LIKENESS_H
#define MOO_LIKENESS_H

#include "world/world.h"

/* 1 if types, case, every digit and all that waifs and anonymous objects hold agree; else 0, or
 * VALUE_FAILED. */
Value likeness_equal(Meter *meter, World *left_world, Value left, World *right_world, Value right);

/* The exact literal. A waif or anonymous object is a label, such as <waif 1>, that is explained
 * after it. */
Value likeness_literal(Meter *meter, World *world, Value value);

#endif

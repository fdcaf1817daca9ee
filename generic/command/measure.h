/* A world's `coverage` and `profile`. */
#ifndef MOO_MEASURE_H
#define MOO_MEASURE_H

#include "command/method.h"

Method coverage_method, profile_method;

#endif

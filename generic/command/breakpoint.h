/* `$w breakpoint`. */
#ifndef MOO_BREAKPOINT_H
#define MOO_BREAKPOINT_H

#include "command/method.h"

Method breakpoint_method;

#endif

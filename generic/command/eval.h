/* `moo eval`, and the method `eval`. */
#ifndef MOO_EVAL_H
#define MOO_EVAL_H

#include "command/method.h"

Method eval_method;

#endif

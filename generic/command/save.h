/* `save`, `rescue` and `export` write a world with the tasks and connections that it has now. */
#ifndef MOO_SAVE_H
#define MOO_SAVE_H

#include "command/method.h"

Method save_method;
Method rescue_method;
Method export_method;

#endif

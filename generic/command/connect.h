/* Connections as Tcl commands, and the methods `start` and `advance`, which run tasks. */
#ifndef MOO_CONNECT_H
#define MOO_CONNECT_H

#include "command/method.h"

Method advance_method, connect_method, start_method;

#endif

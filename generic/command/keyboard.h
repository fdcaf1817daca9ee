/* Lets moosh answer a player's read() from its standard input, a line at a time and on demand. */
#ifndef MOO_KEYBOARD_H
#define MOO_KEYBOARD_H

#include "value/base.h"

/*
 * world player listen cmdPrefix   calls it whenever a task begins to read; "" stops that
 * world player waits              whether a task is reading a line
 * world player answer ?line?      gives that task the line as it is, or else E_INVARG
 */
Tcl_ObjCmdProc keyboard_command;

#endif

/* What moosh serve needs of its sockets and Tcl 8.6 cannot give. */
#ifndef MOO_NETWORK_H
#define MOO_NETWORK_H

#include "value/base.h"

/* Creates the private commands for these. */
void network_init(Tcl_Interp *interp);

/*
 * unix/ and win/ each implement the rest. Both only save time, so they may do nothing.
 *
 * This one replaces Tcl's way of waiting for events, for good and in the whole process. That must
 * have just one thread that waits, and be watching no channel yet.
 */
void network_take_over_waiting(void);

/* Has a socket send what is written at once, even if earlier bytes are not yet acknowledged. */
void network_send_promptly(Tcl_Channel socket);

#endif

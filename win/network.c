/* Tcl's own ways stay: it hears of sockets by messages, and the DLL does not link to Winsock. */
#include "command/network.h"

void network_take_over_waiting(void)
{
}

void network_send_promptly(Tcl_Channel socket)
{
    (void)socket;
}

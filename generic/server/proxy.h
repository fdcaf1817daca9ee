/* $server_options.trusted_proxies, and the first version of HAProxy's PROXY protocol. */
#ifndef MOO_PROXY_H
#define MOO_PROXY_H

#include "server/connection.h"

bool proxy_is_trusted(const Connection *connection);

/* Whether the line is a proxy's header. If it names a client, the connection gets its address. */
bool proxy_take_header(Connection *connection, Value line);

#endif

/* Gathers one HTTP message from the binary strings that arrive on a connection. */
#ifndef MOO_HTTP_H
#define MOO_HTTP_H

#include "server/connection.h"

Gatherer *http_gatherer(const Commons *commons, bool is_request);

#endif

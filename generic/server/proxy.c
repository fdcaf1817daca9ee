#include "server/proxy.h"

#include "server/command_parser.h"
#include "server/server_options.h"
#include "value/list.h"
#include "value/text.h"

#include <string.h>

typedef enum {
    HEADER_MARK,
    HEADER_PROTOCOL,
    HEADER_CLIENT,
    HEADER_SERVER,
    HEADER_CLIENT_PORT,
    HEADER_SERVER_PORT,
    HEADER_WORDS
} HeaderWord;

bool proxy_is_trusted(const Connection *connection)
{
    const Value proxies = server_options_value(connection->machine, "trusted_proxies");
    bool is_trusted = false;
    for (Tcl_Size i = 0; proxies.type == TYPE_LIST && i < proxies.list->length && !is_trusted;
         i++) {
        const Value proxy = list_at(proxies.list, i);
        is_trusted =
            proxy.type == TYPE_STR && text_compare(proxy.text, connection->address, false) == 0;
    }
    return is_trusted;
}

static bool is_made_of(Value word, const char *characters)
{
    const char *const text = text_bytes(word.text);
    return text[0] != '\0' && text[strspn(text, characters)] == '\0';
}

bool proxy_take_header(Connection *connection, Value line)
{
    if (strncmp(text_bytes(line.text), "PROXY ", strlen("PROXY ")) != 0) {
        return false;
    }
    const Value header = command_split(text_bytes(line.text));
    const Value *const words = header.list->items;
    if (header.list->length == HEADER_WORDS &&
        is_made_of(words[HEADER_CLIENT], "0123456789abcdefABCDEF.:") &&
        is_made_of(words[HEADER_CLIENT_PORT], "0123456789")) {
        machine_set_word(&connection->address, words[HEADER_CLIENT].text);
        connection->port = strtoll(text_bytes(words[HEADER_CLIENT_PORT].text), NULL, 10);
    }
    value_release(header);
    return true;
}

/* The lines that wait on a connection, coming in or going out. */
#ifndef MOO_SERVER_LINES_H
#define MOO_SERVER_LINES_H

#include "value/footprint.h"
#include "value/memory.h"
#include "value/value.h"

typedef struct {
    Value text;
    int64_t arrival; /* of input: orders the lines of a connection's two queues */
    bool is_raw;     /* of output: its characters are bytes, to be sent as they are */
} Line;

/* A first-in, first-out line of strings. */
typedef struct {
    ARRAY(Line) lines;
    Tcl_Size first;
    int64_t bytes;
    int64_t *headroom; /* the machine's, which each line uses up */
} Lines;

static inline Tcl_Size lines_count(const Lines *lines)
{
    return lines->lines.count - lines->first;
}

/* About the memory that they take. */
int64_t lines_weight(const Lines *lines);

/* The next to be popped, of which there must be one. */
static inline const Line *lines_front(const Lines *lines)
{
    return &lines->lines.items[lines->first];
}

void lines_push(Lines *lines, TAKEN Line line, bool at_front);
Value lines_pop(Lines *lines);

/* Takes them all, as a list. */
Value lines_take(Lines *lines);

void lines_measure(const Lines *lines, Footprint *footprint);

#endif

#include "server/lines.h"

#include "value/list.h"
#include "value/text.h"

enum {
    LINE_OVERHEAD = 64,
    SPARE_LINES = 256
};

int64_t lines_weight(const Lines *lines)
{
    return lines->bytes + (int64_t)lines_count(lines) * LINE_OVERHEAD;
}

void lines_push(Lines *lines, TAKEN Line line, bool at_front)
{
    lines->bytes += text_size(line.text.text);
    *lines->headroom -= text_size(line.text.text) + LINE_OVERHEAD;
    ARRAY_PUSH(lines->lines, line);
    if (at_front) {
        Line *const first = &lines->lines.items[lines->first];
        memmove(first + 1, first, (size_t)(lines_count(lines) - 1) * sizeof *first);
        *first = line;
    }
}

Value lines_pop(Lines *lines)
{
    const Value line = lines->lines.items[lines->first++].text;
    lines->bytes -= text_size(line.text);
    if (lines->first >= lines_count(lines)) {
        memmove(lines->lines.items, lines->lines.items + lines->first,
                (size_t)lines_count(lines) * sizeof(Line));
        lines->lines.count -= lines->first;
        lines->first = 0;
    }
    if (lines->lines.count == 0 && lines->lines.capacity > SPARE_LINES) {
        value_release(lines_take(lines));
    }
    return line;
}

Value lines_take(Lines *lines)
{
    const Value list = list_reserved(lines_count(lines));
    for (Tcl_Size i = lines->first; i < lines->lines.count; i++) {
        list_push(list.list, lines->lines.items[i].text);
    }
    free(lines->lines.items);
    *lines = (Lines){.headroom = lines->headroom};
    return list;
}

void lines_measure(const Lines *lines, Footprint *footprint)
{
    FOOTPRINT_ADD_ARRAY(footprint, lines->lines);
    for (Tcl_Size i = lines->first; i < lines->lines.count; i++) {
        footprint_add(footprint, lines->lines.items[i].text);
    }
}

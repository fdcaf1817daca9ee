#include "folder/schema.h"

#include "value/map.h"
#include "value/scan.h"
#include "value/waif.h"

const FlagAttribute flag_attributes[] = {
    {"player", FLAG_PLAYER},       {"wizard", FLAG_WIZARD}, {"programmer", FLAG_PROGRAMMER},
    {"fertile", FLAG_FERTILE},     {"readable", FLAG_READ}, {"writeable", FLAG_WRITE},
    {"anonymous", FLAG_ANONYMOUS},
};

/*
 * In a shape, [x] is a list of any number of x, and (xy?z) is a list of x, y and perhaps z. The
 * letters are those of fits_letter().
 */
#define FRAME_SHAPE "iiiaoolssi[(s?a)]s"
#define KEPT_SHAPE "[(i[p][(" FRAME_SHAPE ")][s])]"

const ArchiveAttribute archive_attributes[] = {
    {"forked_tasks", ARCHIVE_FORKED, "[(" FRAME_SHAPE "?(iioa(iiiiii)(ssss)))]"},
    {"suspended_tasks", ARCHIVE_SUSPENDED, KEPT_SHAPE},
    {"interrupted_tasks", ARCHIVE_INTERRUPTED, KEPT_SHAPE},
    {"finalizing", ARCHIVE_FINALIZING, "[a]"},
    {"connections", ARCHIVE_CONNECTIONS, "[(oo)]"},
    {"connection_style", ARCHIVE_CONNECTION_STYLE, "i"},
    {"clocks", ARCHIVE_CLOCKS, "[s]"},
    {"spare_number", ARCHIVE_SPARE_NUMBER, "i"},
    {"tight_recycled", ARCHIVE_TIGHT_RECYCLED, "i"},
    {"wide_integers", ARCHIVE_WIDE_INTEGERS, "i"},
    {"last_error", ARCHIVE_LAST_ERROR, "i"},
    {"spellings", ARCHIVE_SPELLINGS, "m"},
};

static bool is_map_of_strings(Value value)
{
    bool fits = value.type == TYPE_MAP;
    for (Tcl_Size i = 0; fits && i < map_length(value.map); i++) {
        fits = map_at(value.map, i)->value.type == TYPE_STR;
    }
    return fits;
}

static bool fits_letter(Value value, char letter)
{
    switch (letter) {
    case 'i':
        return value.type == TYPE_INT;
    case 'o':
        return value.type == TYPE_OBJ;
    case 's':
        return value.type == TYPE_STR;
    case 'l': /* a verb's location */
        return value.type == TYPE_OBJ || value.type == TYPE_ANON;
    case 'p': /* a piece of a kept task */
        return value.type == TYPE_STR || (value.type == TYPE_LIST && value.list->length == 1);
    case 'm':
        return is_map_of_strings(value);
    default:
        return true;
    }
}

static const char *after_shape(const char *shape)
{
    int depth = 0;
    do {
        depth += (*shape == '[' || *shape == '(') - (*shape == ']' || *shape == ')');
        shape++;
    } while (depth > 0);
    return shape;
}

static bool fits_shape(Value value, const char *shape)
{
    if (*shape != '[' && *shape != '(') {
        return fits_letter(value, *shape);
    }
    const char *part = shape + 1;
    bool fits = value.type == TYPE_LIST;
    for (Tcl_Size i = 0; fits && i < value.list->length; i++) {
        part += *part == '?';
        fits = *part != ')' && fits_shape(list_at(value.list, i), part);
        part = fits && *shape == '(' ? after_shape(part) : part;
    }
    return fits && (*shape == '[' || *part == ')' || *part == '?');
}

bool schema_fits(const ArchiveAttribute *attribute, Value value)
{
    const bool is_kept =
        attribute->part == ARCHIVE_SUSPENDED || attribute->part == ARCHIVE_INTERRUPTED;
    bool fits = fits_shape(value, attribute->shape);
    for (Tcl_Size i = 0; fits && is_kept && i < value.list->length; i++) {
        const Value *const fields = value.list->items[i].list->items;
        const Tcl_Size frames = fields[KEPT_FRAMES].list->length;
        fits = frames > 0 && frames == fields[KEPT_FUNCTIONS].list->length;
    }
    return fits;
}

Tcl_Size schema_hidden_slot(const Layout *layout, Tcl_Size index)
{
    Tcl_Obj *const name = layout->entries[index].definition.name.text;
    while (layout->hides && --index >= 0) {
        if (text_compare(layout->entries[index].definition.name.text, name, false) == 0) {
            return index;
        }
    }
    return NO_PROPERTY;
}

const char *schema_file_name(Value path)
{
    const char *const slash = strrchr(text_bytes(path.text), '/');
    return slash == NULL ? text_bytes(path.text) : slash + 1;
}

bool schema_is_word(const char *text)
{
    return scan_starts_name(*text) && *scan_name(text) == '\0';
}

int64_t schema_serial(Value value)
{
    return value.type == TYPE_WAIF ? value.waif->serial : value.anon->serial;
}

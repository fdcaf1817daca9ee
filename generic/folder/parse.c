#include "folder/parse.h"

#include "folder/parse_scan.h"
#include "world/preposition.h"

/* Each is compared with those before it. */
enum {
    MOST_ATTRIBUTES = 200
};

#define LAST(array) (&(array).items[(array).count - 1])

bool def_is_word(const DefFile *file, Span span, const char *word)
{
    return text_is_word(def_bytes(file, span), span.size, word);
}

const DefAttribute *def_attribute(const DefFile *file, const DefAttributes *attributes,
                                  const char *name)
{
    for (Tcl_Size i = 0; i < attributes->count; i++) {
        if (def_is_word(file, attributes->items[i].name, name)) {
            return &attributes->items[i];
        }
    }
    return NULL;
}

static bool begins_attribute(const char *at)
{
    return scan_starts_name(*at) && *def_after_space(scan_name(at)) == ':';
}

static bool read_word(DefReader *reader, const char *what, Span *word)
{
    const char *const start = def_peek(reader);
    if (!scan_starts_name(*start)) {
        return def_expected(reader, what);
    }
    reader->at = scan_name(start);
    *word = def_span(reader, start, reader->at);
    return true;
}

static bool read_attribute(DefReader *reader, DefAttributes *attributes)
{
    const char *const start = def_peek(reader);
    DefAttribute attribute = {0};
    if (!read_word(reader, "a name such as \"owner\"", &attribute.name)) {
        return false;
    }
    if (attributes->count == MOST_ATTRIBUTES) {
        return def_refuse(reader, start, "there are too many attributes");
    }
    const Value name = text_from_bytes(start, attribute.name.size);
    const bool is_new = def_attribute(reader->file, attributes, text_bytes(name.text)) == NULL ||
                        def_fail(reader->set, reader->file, attribute.name, "\"%s\" is given twice",
                                 text_bytes(name.text));
    value_release(name);
    if (!is_new || !def_expect(reader, ":") || !def_read_value(reader, &attribute.value)) {
        return false;
    }
    attribute.span = def_span(reader, start, reader->at);
    ARRAY_PUSH(*attributes, attribute);
    return true;
}

/* A string, or else the text up to `bare_end`. */
static bool read_name(DefReader *reader, const char *bare_end, Value *name, Span *span)
{
    const char *const start = reader->at;
    if (*start == '"') {
        *name = def_read_string(reader);
    } else if (bare_end > start) {
        *name = text_from_bytes(start, (Tcl_Size)(bare_end - start));
        reader->at = bare_end;
    } else {
        return def_expected(reader, "a name");
    }
    *span = def_span(reader, start, reader->at);
    return !value_failed(*name);
}

static bool read_property(DefReader *reader, DefProperty *property, const char *start)
{
    if (!read_name(reader, scan_name(def_peek(reader)), &property->name, &property->name_span)) {
        return false;
    }
    if (def_accept(reader, "(")) {
        while (!def_accept(reader, ")")) {
            if (!read_attribute(reader, &property->attributes) ||
                !(def_accept(reader, ",") || *def_peek(reader) == ')' ||
                  def_expected(reader, "\",\" or \")\""))) {
                return false;
            }
        }
    }
    const bool has_value = def_accept(reader, "=");
    const bool is_read =
        (!has_value || def_read_value(reader, &property->value)) &&
        (def_accept(reader, ";") || def_expected(reader, has_value ? "\";\"" : "\"=\" or \";\""));
    property->span = def_span(reader, start, reader->at);
    return is_read;
}

static bool read_specifier(DefReader *reader, Specifier *specifier)
{
    const char *const start = def_peek(reader);
    if (!specifier_parse(start, (Tcl_Size)(scan_name(start) - start), specifier)) {
        return def_expected(reader, "\"this\", \"any\" or \"none\"");
    }
    reader->at = scan_name(start);
    return true;
}

/* Without quotes, it is all the words but the last before the parenthesis. */
static bool read_preposition(DefReader *reader, int *preposition)
{
    const char *const start = def_peek(reader);
    if (*start == '-' || scan_is_digit(*start)) {
        char *end = NULL;
        const long long number = strtoll(start, &end, 10);
        *preposition = (int)number;
        reader->at = end;
        return (end > start && number == *preposition) || def_expected(reader, "a preposition");
    }
    if (*start != '"' && !scan_starts_name(*start)) {
        return def_expected(reader, "a preposition");
    }
    const char *end = start;
    for (const char *at = start; scan_starts_name(*at);) {
        const char *const word_end = scan_name(at);
        at = word_end + strspn(word_end, " \t/");
        end = scan_starts_name(*at) || end == start ? word_end : end;
    }
    const Value text =
        *start == '"' ? def_read_string(reader) : text_from_bytes(start, (Tcl_Size)(end - start));
    reader->at = *start == '"' ? reader->at : end;
    const bool is_known = !value_failed(text) &&
                          (preposition_parse(text_bytes(text.text), preposition) ||
                           def_fail(reader->set, reader->file, def_span(reader, start, reader->at),
                                    "expected a preposition, \"any\" or \"none\" but found \"%s\"",
                                    text_bytes(text.text)));
    value_release(text);
    return is_known;
}

/* Past the blanks and comments that begin on this line. */
static const char *after_blanks(const char *at)
{
    for (;;) {
        at += strspn(at, " \t\r");
        const char *const close = at[0] == '/' && at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        if (close == NULL) {
            return at[0] == '/' && at[1] == '/' ? at + strcspn(at, "\n") : at;
        }
        at = close + 2;
    }
}

/* The end of the word, if the line holds nothing but `endverb`; else NULL. */
static const char *after_endverb(const char *line)
{
    const char *const word = line + strspn(line, " \t");
    const char *const end = scan_name(word);
    if (!text_is_word(word, (Tcl_Size)(end - word), "endverb")) {
        return NULL;
    }
    const char *const rest = end + strspn(end, " \t\r");
    return *rest == '\n' || *rest == '\0' || (rest[0] == '/' && (rest[1] == '/' || rest[1] == '*'))
               ? end
               : NULL;
}

static bool read_body(DefReader *reader, DefVerb *verb, const char *start)
{
    const char *const first = reader->at;
    for (; reader->counted < first; reader->counted++) {
        reader->line += *reader->counted == '\n';
    }
    verb->line = reader->line;
    for (const char *line = first; line != NULL;) {
        const char *const end = after_endverb(line);
        if (end != NULL) {
            verb->body = def_span(reader, first, line);
            verb->span = def_span(reader, start, end);
            reader->at = end;
            return true;
        }
        line = strchr(line, '\n');
        line = line == NULL ? NULL : line + 1;
    }
    return def_refuse(reader, start, "expected a line with only \"endverb\" to end this verb");
}

static bool read_verb(DefReader *reader, DefVerb *verb, const char *start)
{
    const char *const name = def_peek(reader);
    if (!read_name(reader, name + strcspn(name, " \t\n(\""), &verb->names, &verb->name_span) ||
        !def_expect(reader, "(") || !read_specifier(reader, &verb->direct) ||
        !read_preposition(reader, &verb->preposition) || !read_specifier(reader, &verb->indirect) ||
        !def_expect(reader, ")")) {
        return false;
    }
    for (reader->at = after_blanks(reader->at); *reader->at != '\n';
         reader->at = after_blanks(reader->at)) {
        if (!begins_attribute(reader->at)) {
            return def_expected(reader, "\"owner:\", \"flags:\" or the end of the line");
        }
        if (!read_attribute(reader, &verb->attributes)) {
            return false;
        }
    }
    reader->at++;
    return read_body(reader, verb, start);
}

static bool read_member(DefReader *reader, DefBlock *block, const char *expectation)
{
    const char *const start = def_peek(reader);
    if (begins_attribute(start)) {
        return read_attribute(reader, &block->attributes);
    }
    const bool is_override = def_accept(reader, "override");
    if (is_override || def_accept(reader, "property")) {
        ARRAY_PUSH(block->properties, (DefProperty){.is_override = is_override});
        return read_property(reader, LAST(block->properties), start);
    }
    if (def_accept(reader, "verb")) {
        ARRAY_PUSH(block->verbs, (DefVerb){0});
        return read_verb(reader, LAST(block->verbs), start);
    }
    if (def_accept(reader, "method")) {
        return def_refuse_foreign(reader, start, "verbs that are declared with \"method\"");
    }
    return def_expected(reader, expectation);
}

#define BLOCK(word)                                                                   \
    {                                                                                 \
        word, "end" word, "an attribute, property, override, verb or \"end" word "\"" \
    }

static const struct {
    const char *opener, *closer, *expectation;
} blocks[] = {
    [DEF_OBJECT] = BLOCK("object"), [DEF_WAIF] = BLOCK("waif"), [DEF_WORLD] = BLOCK("world")};

static bool read_block(DefReader *reader, DefBlock *block, const char *start)
{
    if (block->kind != DEF_WORLD) {
        if (begins_attribute(def_peek(reader))) {
            return def_expected(reader, "a name or a number for it");
        }
        if (!def_read_value(reader, &block->id)) {
            return false;
        }
    }
    while (!def_accept(reader, blocks[block->kind].closer)) {
        if (!read_member(reader, block, blocks[block->kind].expectation)) {
            return false;
        }
    }
    block->span = def_span(reader, start, reader->at);
    return true;
}

static bool read_define(DefReader *reader, DefAttribute *define, const char *start)
{
    const bool is_read = read_word(reader, "the constant's name", &define->name) &&
                         def_expect(reader, "=") && def_read_value(reader, &define->value) &&
                         def_expect(reader, ";");
    define->span = def_span(reader, start, reader->at);
    return is_read;
}

static bool read_declaration(DefReader *reader, DefFile *file)
{
    const char *const start = reader->at;
    if (def_accept(reader, "define")) {
        ARRAY_PUSH(file->defines, (DefAttribute){0});
        return read_define(reader, LAST(file->defines), start);
    }
    for (Tcl_Size kind = 0; kind < COUNT_OF(blocks); kind++) {
        if (def_accept(reader, blocks[kind].opener)) {
            ARRAY_PUSH(file->blocks, (DefBlock){.kind = (DefKind)kind});
            return read_block(reader, LAST(file->blocks), start);
        }
    }
    return def_expected(reader, "\"object\" or \"define\"");
}

/* Files may repeat a constant, so that each can also be read alone. */
static bool add_constant(DefSet *set, const DefFile *file, const DefAttribute *define)
{
    const char *const name = def_bytes(file, define->name);
    const Tcl_Size number = names_add(&set->constant_names, name, define->name.size);
    if (number == set->constants.count) {
        ARRAY_PUSH(set->constants, ((DefConstant){file, define, VALUE_NONE}));
        return true;
    }
    const DefConstant *const first = &set->constants.items[number];
    const Span span = first->define->value.span;
    return (span.size == define->value.span.size &&
            memcmp(def_bytes(first->file, span), def_bytes(file, define->value.span),
                   (size_t)span.size) == 0) ||
           def_fail(set, file, define->name, "%.*s has another value in \"%s\"", define->name.size,
                    name, text_bytes(first->file->path.text));
}

bool def_parse(DefSet *set, Value path, Value text)
{
    DefFile *const file = memory_new(sizeof *file);
    *file = (DefFile){.path = value_retain(path), .text = value_retain(text)};
    ARRAY_PUSH(set->files, file);
    DefReader reader = def_reader(set, file, 0);
    bool is_read = true;
    while (is_read && *def_peek(&reader) != '\0') {
        is_read = read_declaration(&reader, file);
    }
    for (Tcl_Size i = 0; i < file->defines.count && is_read; i++) {
        is_read = add_constant(set, file, &file->defines.items[i]);
    }
    return is_read;
}

bool def_is_definitions(const char *text)
{
    const char *const first = def_after_space(text);
    const Tcl_Size size = (Tcl_Size)(scan_name(first) - first);
    const char *const second = def_after_space(first + size);
    bool is_opener = text_is_word(first, size, "define");
    for (Tcl_Size kind = 0; kind < COUNT_OF(blocks); kind++) {
        is_opener = is_opener || text_is_word(first, size, blocks[kind].opener);
    }
    /* In a program, only `in` can follow a variable without a mark between them. */
    return is_opener && (*second == '#' || *second == '$' || *second == '"' ||
                         (scan_name(second) > second &&
                          !text_is_word(second, (Tcl_Size)(scan_name(second) - second), "in")));
}

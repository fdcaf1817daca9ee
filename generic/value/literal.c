#include "value/literal.h"

#include "value/list.h"
#include "value/map.h"
#include "value/meter.h"
#include "value/scan.h"

#include <string.h>

typedef struct {
    Meter *meter;
    const char *text, *at;
    LiteralProblem *problem;
} Reader;

static Value complain(Reader *reader, const char *message)
{
    *reader->problem = (LiteralProblem){message, (Tcl_Size)(reader->at - reader->text)};
    return VALUE_FAILED;
}

static void skip_space(Reader *reader)
{
    while (scan_is_space(*reader->at)) {
        reader->at++;
    }
}

static inline bool accept(Reader *reader, const char *mark)
{
    skip_space(reader);
    const bool found = strncmp(reader->at, mark, strlen(mark)) == 0;
    reader->at += found ? strlen(mark) : 0;
    return found;
}

static bool expect(Reader *reader, const char *mark, const char *message)
{
    return accept(reader, mark) || ((void)complain(reader, message), false);
}

static Value read_value(Reader *reader, int depth);

static bool read_element(Reader *reader, Value *list, int depth)
{
    const Value item = read_value(reader, depth);
    return !value_failed(item) && list_append(reader->meter, list, item);
}

static bool read_entry(Reader *reader, Value *map, int depth)
{
    skip_space(reader);
    const Value key = *reader->at == '{' || *reader->at == '['
                          ? complain(reader, "expected a key that is not a list or a map")
                          : read_value(reader, depth);
    if (value_failed(key)) {
        return false;
    }
    const Value value =
        expect(reader, "->", "expected \"->\"") ? read_value(reader, depth) : VALUE_FAILED;
    const bool stored = !value_failed(value) && map_put(reader->meter, map, key, value);
    value_release(key);
    return stored;
}

static Value read_collection(Reader *reader, Type type, int depth)
{
    if (depth > NESTING_LIMIT) {
        return STOP(reader->meter, LIMIT_NESTING, "a literal may nest at most %v deep",
                    value_int(NESTING_LIMIT));
    }
    const bool is_list = type == TYPE_LIST;
    const char *const closer = is_list ? "}" : "]";
    Value collection = is_list ? list_of(0, NULL) : map_new();
    if (accept(reader, closer)) {
        return collection;
    }
    bool read = true;
    do {
        read = is_list ? read_element(reader, &collection, depth)
                       : read_entry(reader, &collection, depth);
    } while (read && accept(reader, ","));
    read = read &&
           expect(reader, closer, is_list ? "expected \",\" or \"}\"" : "expected \",\" or \"]\"");
    return value_if(read, collection);
}

static Value read_scanned(Reader *reader, Scanned scanned)
{
    if (scanned.problem != SCAN_OK) {
        return complain(reader, scan_explain(scanned.problem));
    }
    const char *const start = reader->at;
    reader->at = scanned.end;
    if (*start != '"') {
        return scanned.value;
    }
    return meter_charge(reader->meter, sizeof(Tcl_Obj) + (size_t)(scanned.end - start))
               ? scan_string_value(start, scanned.end)
               : VALUE_FAILED;
}

static Value read_negative(Reader *reader)
{
    skip_space(reader);
    if (!scan_starts_number(reader->at)) {
        return complain(reader, "expected a number after \"-\"");
    }
    const Value number = read_scanned(reader, scan_number(reader->at));
    if (number.type == TYPE_INT) {
        return value_int((int64_t)(0 - (uint64_t)number.integer));
    }
    return number.type == TYPE_FLOAT ? value_float(-number.real) : number;
}

static Value read_word(Reader *reader)
{
    const char *const word = reader->at;
    const Tcl_Size size = (Tcl_Size)(scan_name(word) - word);
    ErrorCode code = E_NONE;
    const bool is_true = text_is_word(word, size, "true");
    if (is_true || text_is_word(word, size, "false")) {
        reader->at += size;
        return value_bool(is_true);
    }
    if (error_named(word, size, &code)) {
        reader->at += size;
        return value_err(code);
    }
    return complain(reader, "expected a literal value");
}

static Value read_value(Reader *reader, int depth)
{
    if (accept(reader, "{")) {
        return read_collection(reader, TYPE_LIST, depth + 1);
    }
    if (accept(reader, "[")) {
        return read_collection(reader, TYPE_MAP, depth + 1);
    }
    if (accept(reader, "-")) {
        return read_negative(reader);
    }
    if (*reader->at == '"') {
        return read_scanned(reader, scan_string(reader->at, true));
    }
    if (*reader->at == '#') {
        return read_scanned(reader, scan_object(reader->at));
    }
    return scan_starts_number(reader->at) ? read_scanned(reader, scan_number(reader->at))
                                          : read_word(reader);
}

Value literal_parse(Meter *meter, const char *text, LiteralProblem *problem)
{
    Reader reader = {meter, text, text, problem};
    problem->message = NULL;
    const Value value = read_value(&reader, 0);
    skip_space(&reader);
    if (!value_failed(value) && *reader.at != '\0') {
        value_release(value);
        return complain(&reader, "expected the end of the literal");
    }
    return value;
}

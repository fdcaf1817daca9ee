#include "folder/parse_value.h"

#include "folder/parse_scan.h"
#include "value/list.h"
#include "value/map.h"

enum {
    MOST_CONSTANT_DEPTH = 100,
    MOST_NUMBER_BYTES = 400
};

/* A list or map whose closing mark is still to come. */
typedef struct {
    Value collection;
    Value key; /* that waits for its value, or TYPE_NONE */
    const char *start;
} Open;

typedef struct {
    DefReader *reader;
    bool resolves; /* otherwise 0 stands in for each name */
    const DefResolver *resolver;
    bool has_names;
    ARRAY(Open) open;
} Evaluation;

static Value refuse(DefReader *reader, const char *at, const char *message)
{
    def_refuse(reader, at, message);
    return VALUE_FAILED;
}

/* Too many digits are an error here, since a file's author never means them to wrap around. */
static bool fits_integer(const char *digits, bool is_negative)
{
    digits += strspn(digits, "0");
    const char *const most = is_negative ? "9223372036854775808" : "9223372036854775807";
    const size_t count = strspn(digits, "0123456789");
    return count != strlen(most) ? count < strlen(most) : strncmp(digits, most, count) <= 0;
}

static Value read_number(DefReader *reader)
{
    const char *const start = reader->at;
    const bool is_negative = *start == '-';
    const char *at = start + (is_negative || *start == '+');
    if (!scan_starts_number(at)) {
        return refuse(reader, start, "expected a number after this sign");
    }
    char digits[MOST_NUMBER_BYTES + 1];
    size_t size = 0;
    for (; scan_is_digit(*at) || *at == '.' || *at == '_' || (*at | 0x20) == 'e' ||
           ((*at == '-' || *at == '+') && (at[-1] | 0x20) == 'e');
         at++) {
        if (size == MOST_NUMBER_BYTES) {
            return refuse(reader, start, "this number has too many digits");
        }
        digits[size] = *at;
        size += *at != '_';
    }
    digits[size] = '\0';
    reader->at = at;
    const Scanned scanned = scan_number(digits);
    if (scanned.problem != SCAN_OK) {
        return refuse(reader, start, scan_explain(scanned.problem));
    }
    if (*scanned.end != '\0' || scan_starts_name(*at)) {
        return refuse(reader, start, "this is not a number");
    }
    if (scanned.value.type == TYPE_FLOAT) {
        return value_float(is_negative ? -scanned.value.real : scanned.value.real);
    }
    if (!fits_integer(digits, is_negative)) {
        return refuse(reader, start, "this integer does not fit in 64 bits");
    }
    return is_negative ? value_int((int64_t)(0 - (uint64_t)scanned.value.integer)) : scanned.value;
}

static Value constant_value(DefSet *set, DefConstant *constant, const DefResolver *resolver)
{
    const DefAttribute *const define = constant->define;
    if (constant->value.type == TYPE_PENDING) {
        def_fail(set, constant->file, define->name, "%.*s is defined in terms of itself",
                 define->name.size, def_bytes(constant->file, define->name));
        return VALUE_FAILED;
    }
    if (set->depth == MOST_CONSTANT_DEPTH) {
        def_fail(set, constant->file, define->name, "constants may use each other at most %d deep",
                 MOST_CONSTANT_DEPTH);
        return VALUE_FAILED;
    }
    if (constant->value.type == TYPE_NONE) {
        constant->value = VALUE_PENDING;
        set->depth++;
        constant->value = def_value(set, constant->file, &define->value, resolver);
        set->depth--;
    }
    return value_retain(constant->value);
}

static Value read_name(Evaluation *evaluation, DefNameKind kind, const char *end)
{
    DefReader *const reader = evaluation->reader;
    DefSet *const set = reader->set;
    const char *const name = reader->at;
    const Span span = def_span(reader, name, end);
    reader->at = end;
    evaluation->has_names = true;
    if (!evaluation->resolves) {
        return value_int(0);
    }
    const DefResolver *const resolver = evaluation->resolver;
    const Tcl_Size number = names_find(&set->constant_names, name, span.size);
    if (number != NAME_ABSENT) {
        return constant_value(set, &set->constants.items[number], resolver);
    }
    const Value value =
        resolver == NULL ? VALUE_NONE : resolver->resolve(resolver->data, kind, reader->file, span);
    if (value.type != TYPE_NONE) {
        return value;
    }
    if (span.size > 2 && text_is_word(name, 2, "E_")) {
        def_refuse_foreign(reader, name, "errors that a program names itself");
    } else {
        def_fail(set, reader->file, span, "%.*s is not defined", span.size, name);
    }
    return VALUE_FAILED;
}

static Value read_word(Evaluation *evaluation)
{
    DefReader *const reader = evaluation->reader;
    const char *const end = scan_name(reader->at);
    const Tcl_Size size = (Tcl_Size)(end - reader->at);
    const bool is_true = text_is_word(reader->at, size, "true");
    ErrorCode code = E_NONE;
    if (is_true || text_is_word(reader->at, size, "false")) {
        reader->at = end;
        return value_bool(is_true);
    }
    if (error_named(reader->at, size, &code)) {
        reader->at = end;
        return value_err(code);
    }
    return read_name(evaluation, DEF_NAME, end);
}

static Value read_object(Evaluation *evaluation)
{
    DefReader *const reader = evaluation->reader;
    const char *const start = reader->at;
    const bool is_waif = strncmp(start, "#waif_", strlen("#waif_")) == 0;
    if (is_waif || strncmp(start, "#anon_", strlen("#anon_")) == 0) {
        const char *end = scan_name(start + 1);
        while (end[0] == '-' && end[1] != '>') {
            end = scan_name(end + 1);
        }
        return read_name(evaluation, is_waif ? DEF_WAIF_LABEL : DEF_ANON_LABEL, end);
    }
    const Scanned scanned = scan_object(start);
    const bool is_negative = start[1] == '-';
    if (scanned.problem != SCAN_OK) {
        return refuse(reader, start, scan_explain(scanned.problem));
    }
    if (!fits_integer(start + 1 + is_negative, is_negative)) {
        return refuse(reader, start, "this object's number does not fit in 64 bits");
    }
    reader->at = scanned.end;
    return scanned.value;
}

static Value read_simple(Evaluation *evaluation)
{
    DefReader *const reader = evaluation->reader;
    const char *const at = reader->at;
    if (*at == '"') {
        return def_read_string(reader);
    }
    const char *const foreign = *at == '?' || *at == '@' ? "lambdas" : def_foreign_value(at);
    if (foreign != NULL) {
        def_refuse_foreign(reader, at, foreign);
        return VALUE_FAILED;
    }
    if (*at == '#') {
        return read_object(evaluation);
    }
    if (*at == '-' || *at == '+' || scan_starts_number(at)) {
        return read_number(reader);
    }
    if (scan_starts_name(*at)) {
        return read_word(evaluation);
    }
    if (*at == '$') {
        return refuse(reader, at, "outside a verb, the object $name is written NAME");
    }
    def_expected(reader, "a value");
    return VALUE_FAILED;
}

static const char *closer_of(const Open *open)
{
    return open->collection.type == TYPE_LIST ? "}" : "]";
}

/* Puts a value that began at `start` into a list or map, and reads the mark that follows it. */
static bool add_part(DefReader *reader, Open *open, TAKEN Value part, const char *start)
{
    Meter *const meter = &reader->set->meter;
    const bool is_list = open->collection.type == TYPE_LIST;
    if (!is_list && open->key.type == TYPE_NONE) {
        open->key = part;
        return value_is_collection(part)
                   ? def_refuse(reader, start, "a key cannot be a list or map")
                   : def_expect(reader, "->");
    }
    const bool is_added = is_list ? list_append(meter, &open->collection, part)
                                  : map_put(meter, &open->collection, open->key, part);
    value_store(&open->key, VALUE_NONE);
    if (!is_added) {
        return def_refuse(reader, open->start, "there is not enough memory for this value");
    }
    return def_accept(reader, ",") || *def_peek(reader) == *closer_of(open) ||
           def_expected(reader, is_list ? "\",\" or \"}\"" : "\",\" or \"]\"");
}

/* The next value that is complete, and where it began. Lists and maps on the way are opened. */
static Value read_part(Evaluation *evaluation, const char **start)
{
    DefReader *const reader = evaluation->reader;
    for (;;) {
        *start = def_peek(reader);
        const Tcl_Size depth = evaluation->open.count;
        const Open *const open = depth == 0 ? NULL : &evaluation->open.items[depth - 1];
        if (open != NULL && open->key.type == TYPE_NONE && **start == *closer_of(open)) {
            *start = open->start;
            if (strncmp(def_after_space(++reader->at), "=>", 2) == 0) {
                def_refuse_foreign(reader, *start, "lambdas");
                return VALUE_FAILED;
            }
            evaluation->open.count--;
            return open->collection;
        }
        if (**start != '{' && **start != '[') {
            return read_simple(evaluation);
        }
        const Open opened = {**start == '{' ? list_of(0, NULL) : map_new(), VALUE_NONE, *start};
        ARRAY_PUSH(evaluation->open, opened);
        reader->at++;
    }
}

static Value evaluate(Evaluation *evaluation)
{
    const char *start = NULL;
    Value value = read_part(evaluation, &start);
    while (!value_failed(value) && evaluation->open.count > 0) {
        Open *const open = &evaluation->open.items[evaluation->open.count - 1];
        value = add_part(evaluation->reader, open, value, start) ? read_part(evaluation, &start)
                                                                 : VALUE_FAILED;
    }
    for (Tcl_Size i = 0; i < evaluation->open.count; i++) {
        value_release(evaluation->open.items[i].collection);
        value_release(evaluation->open.items[i].key);
    }
    free(evaluation->open.items);
    return value;
}

bool def_read_value(DefReader *reader, DefValue *value)
{
    const char *const start = def_peek(reader);
    Evaluation evaluation = {.reader = reader};
    *value = (DefValue){.constant = evaluate(&evaluation)};
    value->span = def_span(reader, start, reader->at);
    if (value_failed(value->constant)) {
        return false;
    }
    if (evaluation.has_names) {
        value_store(&value->constant, VALUE_NONE);
    }
    return true;
}

Value def_value(DefSet *set, const DefFile *file, const DefValue *value,
                const DefResolver *resolver)
{
    if (value->span.size == 0) {
        return value_mark(TYPE_CLEAR);
    }
    if (value->constant.type != TYPE_NONE) {
        return value_retain(value->constant);
    }
    DefReader reader = def_reader(set, file, value->span.start);
    Evaluation evaluation = {.reader = &reader, .resolves = true, .resolver = resolver};
    return evaluate(&evaluation);
}

Value def_typed_value(DefSet *set, const DefFile *file, const DefValue *value,
                      const DefResolver *resolver, Type type)
{
    const Value result = def_value(set, file, value, resolver);
    return value_if(result.type == type ||
                        (!value_failed(result) &&
                         def_fail(set, file, value->span, "expected a value of type %s, not %s",
                                  type_name(type), type_name(result.type))),
                    result);
}

bool def_flags(DefSet *set, const DefFile *file, const DefValue *value, const char *letters,
               unsigned *flags)
{
    const Value given = def_value(set, file, value, NULL);
    bool is_good = given.type == TYPE_STR || (given.type == TYPE_INT && given.integer >= INT_MIN &&
                                              given.integer <= UINT_MAX);
    *flags = given.type == TYPE_INT ? (unsigned)given.integer : 0;
    for (const char *at = given.type == TYPE_STR ? text_bytes(given.text) : ""; *at != '\0'; at++) {
        const char *const letter = strchr(letters, (int)text_fold((unsigned char)*at));
        is_good = is_good && letter != NULL;
        *flags |= letter == NULL ? 0 : 1U << (letter - letters);
    }
    value_release(given);
    return is_good || def_fail(set, file, value->span,
                               "expected flags: a string of the letters \"%s\"", letters);
}

/* Searching, comparing, splitting and replacing in strings. */
#include "builtin/families.h"

#include "builtin/code_points.h"
#include "value/list.h"
#include "value/search.h"
#include "value/small_text.h"

static Value builtin_index(const Call *call)
{
    Tcl_Obj *const subject = call->args[0].text;
    const int64_t skipped = call_int(call, 3, 0);
    if (skipped < 0) {
        return RAISE(call->meter, E_INVARG, "index() cannot skip %v characters", call->args[3]);
    }
    if (skipped > text_length(subject)) {
        return value_int(0);
    }
    const Tcl_Size found = search_forward(call->meter, subject, call->args[1].text,
                                          (Tcl_Size)skipped, call_flag(call, 2, false));
    return found == SEARCH_STOPPED ? VALUE_FAILED
                                   : value_int(found == SEARCH_MISSED ? 0 : found - skipped + 1);
}

static Value builtin_rindex(const Call *call)
{
    Tcl_Obj *const subject = call->args[0].text;
    const int64_t offset = call_int(call, 3, 0);
    if (offset > 0) {
        return RAISE(call->meter, E_INVARG, "rindex() needs an offset of 0 or less, not %v",
                     call->args[3]);
    }
    const int64_t end = text_length(subject) + offset;
    const Tcl_Size found = end < 0 ? SEARCH_MISSED
                                   : search_backward(call->meter, subject, call->args[1].text,
                                                     (Tcl_Size)end, call_flag(call, 2, false));
    return found == SEARCH_STOPPED ? VALUE_FAILED : value_int(found + 1);
}

static Value builtin_strcmp(const Call *call)
{
    const int order = text_compare(call->args[0].text, call->args[1].text, true);
    return value_if(meter_spend(call->meter, text_size(call->args[0].text) / 8),
                    value_int((order > 0) - (order < 0)));
}

/* For ASCII strings with one occurrence, which is usual, of which the result is small. */
static Value replace_once(Meter *meter, const Tcl_Obj *subject, Tcl_Size first, Tcl_Size end,
                          const Tcl_Obj *with)
{
    const Value result = text_new_small(meter, first + with->length + subject->length - end);
    bytes_copy(result.text->bytes, subject->bytes, first);
    bytes_copy(result.text->bytes + first, with->bytes, with->length);
    bytes_copy(result.text->bytes + first + with->length, subject->bytes + end,
               subject->length - end);
    return result;
}

static Value builtin_strsub(const Call *call)
{
    Tcl_Obj *const subject = call->args[0].text;
    Tcl_Obj *const what = call->args[1].text;
    Tcl_Obj *const with = call->args[2].text;
    const bool case_matters = call_flag(call, 3, false);
    if (text_size(what) == 0) {
        return RAISE(call->meter, E_INVARG, "strsub() cannot replace the empty string");
    }
    const Tcl_Size first = search_forward(call->meter, subject, what, 0, case_matters);
    if (first < 0) {
        return first == SEARCH_MISSED ? value_retain(call->args[0]) : VALUE_FAILED;
    }
    Tcl_Size done = first + text_length(what);
    Tcl_Size found = search_forward(call->meter, subject, what, done, case_matters);
    if (found == SEARCH_MISSED && text_is_ascii(subject) && text_is_ascii(with) &&
        text_is_small(call->meter, (int64_t)subject->length - (done - first) + with->length)) {
        return replace_once(call->meter, subject, first, done, with);
    }
    Builder out;
    builder_init(&out, call->meter);
    builder_add_slice(&out, subject, 0, first);
    builder_add_text(&out, with);
    while (found >= 0 && !out.failed) {
        builder_add_slice(&out, subject, done, found - done);
        builder_add_text(&out, with);
        done = found + text_length(what);
        found = out.failed ? found : search_forward(call->meter, subject, what, done, case_matters);
    }
    out.failed = out.failed || found != SEARCH_MISSED;
    builder_add_slice(&out, subject, done, text_length(subject) - done);
    return builder_finish(&out);
}

static bool add_piece(const Call *call, Value *pieces, Tcl_Size first, Tcl_Size end)
{
    if (first == end && !call_flag(call, 2, false)) {
        return true;
    }
    const Value piece = text_slice(call->meter, call->args[0].text, first, end - first);
    return !value_failed(piece) && list_append(call->meter, pieces, piece);
}

static Value builtin_explode(const Call *call)
{
    Tcl_Obj *const subject = call->args[0].text;
    const Tcl_Size length = text_length(subject);
    Tcl_Size unused = 0;
    const unsigned separator =
        call_flag(call, 1, false) ? code_points_next(call->args[1].text, &unused) : ' ';
    Value pieces = value_retain(call->meter->commons->empty_list);
    Tcl_Size first = 0;
    bool is_going = true;
    for (Tcl_Size at = 0; at < length && is_going;) {
        const Tcl_Size end = at;
        if (code_points_next(subject, &at) == separator) {
            is_going = add_piece(call, &pieces, first, end);
            first = at;
        }
        is_going = is_going && meter_spend(call->meter, 1);
    }
    is_going = is_going && add_piece(call, &pieces, first, length);
    return value_if(is_going, pieces);
}

/* What strtr() makes of each code point. */
typedef struct {
    unsigned ascii[ASCII_COUNT];
    Tcl_HashTable others;
} Translation;

enum {
    CODE_REMOVED = 0x110000 /* past Unicode */
};

static void translation_set(Translation *table, Meter *meter, unsigned from, unsigned to)
{
    if (from < ASCII_COUNT) {
        table->ascii[from] = to;
        return;
    }
    int is_new = 0;
    Tcl_SetHashValue(Tcl_CreateHashEntry(&table->others, (void *)(uintptr_t)from, &is_new),
                     (uintptr_t)to);
    meter_note(meter, is_new ? sizeof(Tcl_HashEntry) : 0);
}

static unsigned translation_get(Translation *table, unsigned code)
{
    if (code < ASCII_COUNT) {
        return table->ascii[code];
    }
    Tcl_HashEntry *const entry = Tcl_FindHashEntry(&table->others, (void *)(uintptr_t)code);
    return entry == NULL ? code : (unsigned)(uintptr_t)Tcl_GetHashValue(entry);
}

static Value builtin_strtr(const Call *call)
{
    Tcl_Obj *const subject = call->args[0].text;
    Tcl_Obj *const olds = call->args[1].text;
    Tcl_Obj *const news = call->args[2].text;
    const bool case_matters = call_flag(call, 3, false);
    Translation table;
    for (unsigned code = 0; code < ASCII_COUNT; code++) {
        table.ascii[code] = code;
    }
    Tcl_InitHashTable(&table.others, TCL_ONE_WORD_KEYS);
    Builder out;
    builder_init(&out, call->meter);
    for (Tcl_Size at = 0, paired = 0; at < text_length(olds) && code_points_go_on(&out);) {
        const unsigned from = code_points_next(olds, &at);
        const unsigned to =
            paired < text_length(news) ? code_points_next(news, &paired) : CODE_REMOVED;
        if (case_matters || text_fold(from) == code_points_upper(from)) {
            translation_set(&table, call->meter, from, to);
        } else {
            table.ascii[text_fold(from)] = text_fold(to);
            table.ascii[code_points_upper(from)] = code_points_upper(to);
        }
    }
    for (Tcl_Size at = 0; at < text_length(subject) && code_points_go_on(&out);) {
        const unsigned code = translation_get(&table, code_points_next(subject, &at));
        if (code != CODE_REMOVED) {
            code_points_add(&out, code);
        }
    }
    Tcl_DeleteHashTable(&table.others);
    return builder_finish(&out);
}

static const Builtin rows[] = {
    {{"explode", 1, 3, "ssi"},
     builtin_explode,
     BUILTIN_PLAIN,
     "(subject, break, keep_empty) The pieces between spaces, or between the first character of "
     "`break`."},
    {{"index", 2, 4, "ssai"},
     builtin_index,
     BUILTIN_PLAIN,
     "(subject, what, case_matters, skip) Where `what` first occurs, counted from after the "
     "skipped characters; else 0."},
    {{"rindex", 2, 4, "ssai"},
     builtin_rindex,
     BUILTIN_PLAIN,
     "(subject, what, case_matters, offset) Where `what` last occurs; a negative `offset` ignores "
     "that much of the end."},
    {{"strcmp", 2, 2, "ss"}, builtin_strcmp, BUILTIN_PLAIN, "(a, b) -1, 0 or 1; case matters."},
    {{"strsub", 3, 4, "sssa"},
     builtin_strsub,
     BUILTIN_PLAIN,
     "(subject, what, with, case_matters) Replaces every occurrence."},
    {{"strtr", 3, 4, "sssa"},
     builtin_strtr,
     BUILTIN_PLAIN,
     "(subject, from, to, case_matters) Replaces each character of `from` by the one at its place "
     "in `to`, or by nothing. Unless case matters, a letter keeps its case."},
};

FAMILY(strings, "Strings");

/* Perl's regular expressions. */
#include "builtin/families.h"

#include "builtin/support.h"

#ifdef HAVE_PCRE2

#include "builtin/code_points.h"
#include "pattern/matcher.h"
#include "server/server_options.h"
#include "value/list.h"
#include "value/map.h"

enum {
    USUAL_ITERATIONS = 1000,
    LEAST_ITERATIONS = 100
};

static bool refuse_with(Meter *meter, ErrorCode code, Tcl_Obj *message)
{
    fault_custom(meter, value_err(code), text_from_obj(message), value_int(0));
    return false;
}

/* `format` takes PCRE2's words and its code. */
static bool refuse_broken(const Matcher *matcher, const char *format)
{
    char words[MATCHER_MESSAGE_SIZE];
    matcher_explain(matcher, words);
    return refuse_with(matcher->meter, E_INVARG, Tcl_ObjPrintf(format, words, matcher->error));
}

static bool refuse_uncompiled(const Matcher *matcher)
{
    char words[MATCHER_MESSAGE_SIZE];
    matcher_explain(matcher, words);
    return refuse_with(
        matcher->meter, E_INVARG,
        Tcl_ObjPrintf("PCRE2 compile error at offset %ld: %s", (long)matcher->error_offset, words));
}

static bool put(Meter *meter, Value *map, TAKEN Value key, TAKEN Value value)
{
    const bool is_made = !value_failed(key) && !value_failed(value);
    const bool is_put = is_made && map_put(meter, map, key, value_retain(value));
    value_release(key);
    value_release(value);
    return is_put;
}

/* The keys of a group's map, made once for a call. */
typedef struct {
    const Matcher *matcher;
    Tcl_Obj *subject;
    Value match, position;
} Reporter;

static Value describe_group(const Reporter *reporter, Tcl_Size group)
{
    Meter *const meter = reporter->matcher->meter;
    const Extent extent = matcher_extent(reporter->matcher, group);
    const Tcl_Size length = extent.end > extent.first ? extent.end - extent.first : 0;
    Value map = map_new();
    meter_note(meter, sizeof(Map) + sizeof(List) + 2 * sizeof(Value));
    const bool is_made = put(meter, &map, value_retain(reporter->match),
                             text_slice(meter, reporter->subject, extent.first, length)) &&
                         put(meter, &map, value_retain(reporter->position),
                             LIST_OF(value_int(extent.first + 1), value_int(extent.end)));
    return value_if(is_made, map);
}

static bool add_group(const Reporter *reporter, Value *groups, TAKEN Value key, Tcl_Size group)
{
    return put(reporter->matcher->meter, groups, key,
               value_failed(key) ? key : describe_group(reporter, group));
}

/* A named group is there even if it took no part, and only under its name. */
static Value describe_match(const Reporter *reporter)
{
    const Matcher *const matcher = reporter->matcher;
    const Tcl_Size count = matcher_group_count(matcher) + 1;
    bool *const is_named = memory_new((size_t)count * sizeof *is_named);
    Value groups = map_new();
    bool is_going = meter_spend(matcher->meter, count);
    for (Tcl_Size i = 0; i < matcher_name_count(matcher) && is_going; i++) {
        Tcl_Size group = 0;
        Builder name;
        builder_init(&name, matcher->meter);
        for (const uint16_t *at = matcher_name(matcher, i, &group); *at != 0; at++) {
            code_points_add(&name, *at);
        }
        is_named[group] = true;
        is_going = add_group(reporter, &groups, builder_finish(&name), group);
    }
    for (Tcl_Size group = 0; group < count && is_going; group++) {
        if (!is_named[group] && matcher_extent(matcher, group).first >= 0) {
            Builder number;
            builder_init(&number, matcher->meter);
            builder_add_int(&number, group);
            is_going = add_group(reporter, &groups, builder_finish(&number), group);
        }
    }
    free(is_named);
    return value_if(is_going, groups);
}

/* As on the server, an empty match is found over and over, until the iterations run out. */
static bool collect_matches(const Call *call, Matcher *matcher, const Reporter *reporter,
                            Value *matches)
{
    const int64_t option = server_options_int(call->task->machine, "pcre_match_max_iterations",
                                              INT64_MIN, USUAL_ITERATIONS);
    const int64_t most = option < LEAST_ITERATIONS ? LEAST_ITERATIONS : option;
    for (Tcl_Size from = 0; from < matcher->length; from = matcher_extent(matcher, 0).end) {
        const MatchResult result = matcher_run(matcher, from);
        if (result != MATCH_FOUND) {
            return result == MATCH_BROKE
                       ? refuse_broken(matcher, "pcre2_match returned error: %s (%d)")
                       : result == MATCH_MISSED;
        }
        if (matches->list->length + 1 >= most) {
            return refuse_with(
                call->meter, E_MAXREC,
                Tcl_ObjPrintf("Too many iterations of matching loop: %ld", (long)most));
        }
        const Value match = describe_match(reporter);
        if (value_failed(match) || !list_append(call->meter, matches, match)) {
            return false;
        }
        if (!call_flag(call, 3, true)) {
            break;
        }
    }
    return true;
}

static Value builtin_pcre_match(const Call *call)
{
    if (text_size(call->args[1].text) == 0) {
        return RAISE(call->meter, E_INVARG, "pcre_match() cannot use an empty pattern");
    }
    Matcher matcher;
    const MatchResult result = matcher_begin(
        &matcher, call->meter, support_patterns(call), DIALECT_PERL, call->args[1].text,
        call_flag(call, 2, false) ? 0 : PCRE2_CASELESS, call->args[0].text);
    const Reporter reporter = {&matcher, call->args[0].text, text_from_c("match"),
                               text_from_c("position")};
    Value matches = value_retain(call->meter->commons->empty_list);
    const bool is_done = result == MATCH_FOUND
                             ? collect_matches(call, &matcher, &reporter, &matches)
                             : result == MATCH_BROKE && refuse_uncompiled(&matcher);
    value_release(reporter.match);
    value_release(reporter.position);
    matcher_end(&matcher);
    return value_if(is_done, matches);
}

/* The parts of "s/pattern/replacement/flags". */
typedef struct {
    Value pattern, replacement;
    uint32_t options;
    bool is_global, is_verbatim;
} Command;

/* Reads up to the next delimiter that has no backslash before it; false if the text ends first. */
static bool read_part(Builder *part, Tcl_Obj *text, Tcl_Size *at, unsigned delimiter)
{
    bool is_quoted = false;
    while (*at < text_length(text) && code_points_go_on(part)) {
        const unsigned code = code_points_next(text, at);
        if (code == delimiter && !is_quoted) {
            return true;
        }
        is_quoted = code == '\\' && !is_quoted;
        code_points_add(part, code);
    }
    return false;
}

static void read_flags(Command *command, const char *flags)
{
    static const struct {
        char letter;
        uint32_t option;
    } options[] = {{'i', PCRE2_CASELESS},
                   {'m', PCRE2_MULTILINE},
                   {'s', PCRE2_DOTALL},
                   {'x', PCRE2_EXTENDED},
                   {'U', PCRE2_UNGREEDY}};
    for (Tcl_Size i = 0; i < COUNT_OF(options); i++) {
        command->options |= strchr(flags, options[i].letter) != NULL ? options[i].option : 0;
    }
    command->is_global = strchr(flags, 'g') != NULL;
    command->is_verbatim = strchr(flags, 'T') != NULL;
}

static bool read_command(Meter *meter, Tcl_Obj *text, Command *command)
{
    Tcl_Size at = 1;
    const unsigned delimiter = text_length(text) > at ? code_points_next(text, &at) : 0;
    Value parts[] = {VALUE_NONE, VALUE_NONE, VALUE_NONE};
    bool is_formed = true;
    bool is_going = true;
    for (Tcl_Size i = 0; i < COUNT_OF(parts) && is_going; i++) {
        Builder part;
        builder_init(&part, meter);
        is_formed &= read_part(&part, text, &at, delimiter) == (i < COUNT_OF(parts) - 1);
        parts[i] = builder_finish(&part);
        is_going = !value_failed(parts[i]);
    }
    *command = (Command){.pattern = parts[0], .replacement = parts[1]};
    if (is_going) {
        read_flags(command, text_bytes(parts[2].text));
    }
    value_release(parts[2]);
    return is_going &&
           (is_formed || refuse_with(meter, E_INVARG,
                                     Tcl_NewStringObj("Compile error:  (pcrs:) Syntax error while "
                                                      "parsing command (-301)",
                                                      -1)));
}

/* The server puts a space for each control character of the result, wherever it came from. */
static void add_printable(Builder *out, unsigned code)
{
    code_points_add(out, code < ' ' || code == 0x7F ? ' ' : code);
}

static void add_extent(Builder *out, Tcl_Obj *subject, Extent extent)
{
    for (Tcl_Size at = extent.first; at < extent.end && code_points_go_on(out);) {
        add_printable(out, at + 1 == extent.end ? code_points_unit(subject, at++)
                                                : code_points_next(subject, &at));
    }
}

/* One piece of a replacement. */
typedef struct {
    enum {
        PIECE_CODE,
        PIECE_GROUP,
        PIECE_LAST_GROUP,
        PIECE_BEFORE,
        PIECE_AFTER
    } kind;
    unsigned number; /* a code point, or a group */
} Piece;

static unsigned read_escape(Tcl_Obj *text, Tcl_Size *at)
{
    const unsigned code = code_points_next(text, at);
    const int high = code_points_hex_value(code_points_unit(text, *at));
    const int low = code_points_hex_value(code_points_unit(text, *at + 1));
    if (code == 'x' && high >= 0 && low >= 0) {
        *at += 2;
        return (unsigned)(high << 4 | low);
    }
    /* These stand for control characters. */
    return code < ASCII_COUNT && strchr("0aefnrt", (int)code) != NULL ? ' ' : code;
}

static Piece read_piece(Tcl_Obj *text, Tcl_Size *at)
{
    const unsigned code = code_points_next(text, at);
    const unsigned next = code_points_unit(text, *at);
    if (code == '\\' && *at < text_length(text)) {
        return (Piece){PIECE_CODE, read_escape(text, at)};
    }
    if (code == '$' && next - '0' < 10) {
        unsigned group = 0;
        for (; code_points_unit(text, *at) - '0' < 10 && group <= UINT16_MAX; ++*at) {
            group = group * 10 + code_points_unit(text, *at) - '0';
        }
        return (Piece){PIECE_GROUP, group};
    }
    if (code == '$' && (next == '&' || next == '+' || next == '`' || next == '\'')) {
        ++*at;
        return (Piece){next == '&'   ? PIECE_GROUP
                       : next == '+' ? PIECE_LAST_GROUP
                       : next == '`' ? PIECE_BEFORE
                                     : PIECE_AFTER,
                       0};
    }
    return (Piece){PIECE_CODE, code};
}

static bool check_replacement(const Matcher *matcher, Tcl_Obj *replacement)
{
    for (Tcl_Size at = 0; at < text_length(replacement);) {
        const Piece piece = read_piece(replacement, &at);
        if (piece.kind == PIECE_GROUP && (Tcl_Size)piece.number > matcher_group_count(matcher)) {
            return refuse_with(
                matcher->meter, E_INVARG,
                Tcl_NewStringObj("Compile error:  (pcrs:) Backreference out of range (-304)", -1));
        }
        if (!meter_spend(matcher->meter, 1)) {
            return false;
        }
    }
    return true;
}

static Extent extent_of(const Matcher *matcher, Piece piece)
{
    switch (piece.kind) {
    case PIECE_BEFORE:
        return (Extent){0, matcher_extent(matcher, 0).first};
    case PIECE_AFTER:
        return (Extent){matcher_extent(matcher, 0).end, matcher->length};
    case PIECE_LAST_GROUP:
        return matcher_extent(matcher, matcher_group_count(matcher));
    default:
        return matcher_extent(matcher, (Tcl_Size)piece.number);
    }
}

static void add_replacement(Builder *out, const Matcher *matcher, const Command *command,
                            Tcl_Obj *subject)
{
    Tcl_Obj *const text = command->replacement.text;
    for (Tcl_Size at = 0; at < text_length(text) && code_points_go_on(out);) {
        const Piece piece = command->is_verbatim ? (Piece){PIECE_CODE, code_points_next(text, &at)}
                                                 : read_piece(text, &at);
        if (piece.kind == PIECE_CODE) {
            add_printable(out, piece.number);
        } else {
            add_extent(out, subject, extent_of(matcher, piece));
        }
    }
}

static Value replace_matches(Matcher *matcher, const Command *command, Tcl_Obj *subject)
{
    Builder out;
    builder_init(&out, matcher->meter);
    Tcl_Size done = 0;
    for (Tcl_Size from = 0; from <= matcher->length && !out.failed;) {
        const MatchResult result = matcher_run(matcher, from);
        if (result != MATCH_FOUND) {
            out.failed = result == MATCH_BROKE ? !refuse_broken(matcher, "Exec error:  %s (%d)")
                                               : result == MATCH_STOPPED;
            break;
        }
        const Extent whole = matcher_extent(matcher, 0);
        add_extent(&out, subject, (Extent){done, whole.first});
        add_replacement(&out, matcher, command, subject);
        done = whole.end;
        if (!command->is_global) {
            break;
        }
        const Characters characters = text_characters(subject);
        from = done > from ? done : from + characters_step(&characters, from);
    }
    add_extent(&out, subject, (Extent){done, matcher->length});
    return builder_finish(&out);
}

static Value builtin_pcre_replace(const Call *call)
{
    Tcl_Obj *const subject = call->args[0].text;
    Command command;
    Value replaced = VALUE_FAILED;
    if (read_command(call->meter, call->args[1].text, &command)) {
        Matcher matcher;
        const MatchResult result =
            matcher_begin(&matcher, call->meter, support_patterns(call), DIALECT_PERL,
                          command.pattern.text, command.options, subject);
        if (result == MATCH_BROKE) {
            refuse_broken(&matcher, "Compile error:  %s (%d)");
        } else if (result == MATCH_FOUND &&
                   (command.is_verbatim || check_replacement(&matcher, command.replacement.text))) {
            replaced = replace_matches(&matcher, &command, subject);
        }
        matcher_end(&matcher);
    }
    value_release(command.pattern);
    value_release(command.replacement);
    return replaced;
}

#endif

static const Builtin rows[] = {
    {{"pcre_match", 2, 4, "ssii"},
     WITH_PCRE2(builtin_pcre_match),
     BUILTIN_PLAIN,
     "(subject, pattern, case_matters, all) A map for each match, or for the first if `all` is 0: "
     "from a group's name or number to its `match` and `position`. `E_MAXREC` at "
     "`$server_options.pcre_match_max_iterations` matches, 1000 unless set."},
    {{"pcre_replace", 2, 2, "ss"},
     WITH_PCRE2(builtin_pcre_replace),
     BUILTIN_PLAIN,
     "(subject, command) Applies `s/pattern/replacement/flags`, with `$1` and `$&`, and the flags "
     "`g`, `i`, `m`, `s`, `x`, `U` and `T`. Control characters become spaces."},
};

FAMILY(perl_patterns, "Perl's regular expressions");

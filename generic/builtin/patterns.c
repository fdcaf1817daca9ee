/* MOO's own patterns. */
#include "builtin/families.h"

#include "builtin/support.h"
#include "pattern/translate.h"
#include "value/builder.h"
#include "value/list.h"

enum {
    MATCH_START,
    MATCH_END,
    MATCH_GROUPS,
    MATCH_SUBJECT,
    MATCH_PARTS
};

#ifdef HAVE_PCRE2

#include "pattern/matcher.h"

static Value describe_match(const Matcher *matcher, Value subject)
{
    Value groups[PATTERN_GROUPS];
    Meter *const meter = matcher->meter;
    const Value unused = matcher_unused_group(matcher);
    const Tcl_Size possible = matcher->was_watched ? PATTERN_GROUPS : matcher_group_count(matcher);
    for (Tcl_Size i = 0; i < PATTERN_GROUPS; i++) {
        const Extent extent = i < possible ? matcher_extent(matcher, i + 1) : (Extent){-1, -1};
        value_put(&groups[i], extent.first < 0 ? value_retain(unused)
                                               : LIST_NOTED(meter, value_int(extent.first + 1),
                                                            value_int(extent.end)));
    }
    const Extent whole = matcher_extent(matcher, 0);
    return LIST_NOTED(meter, value_int(whole.first + 1), value_int(whole.end),
                      list_noted(meter, PATTERN_GROUPS, groups), value_retain(subject));
}

static COLD Value refuse_pattern(const Call *call, const Matcher *matcher)
{
    char message[MATCHER_MESSAGE_SIZE];
    const char *reason = matcher->problem;
    if (reason == NULL && matcher->error == PCRE2_ERROR_RECURSELOOP) {
        reason = "it repeats something that matches no characters";
    } else if (reason == NULL) {
        matcher_explain(matcher, message);
        reason = message;
    }
    const Value words = text_from_c(reason);
    RAISE(call->meter, matcher->problem != NULL ? E_INVARG : E_QUOTA,
          "cannot match the pattern %v: %s", call->args[1], words);
    value_release(words);
    return VALUE_FAILED;
}

static Value find_match(const Call *call, bool is_backward)
{
    const uint32_t options =
        (call_flag(call, 2, false) ? 0 : PCRE2_CASELESS) | (is_backward ? PCRE2_ANCHORED : 0);
    Matcher matcher;
    MatchResult result = matcher_begin(&matcher, call->meter, support_patterns(call), DIALECT_MOO,
                                       call->args[1].text, options, call->args[0].text);
    if (result == MATCH_FOUND) {
        result = is_backward ? matcher_run_backward(&matcher) : matcher_run(&matcher, 0);
    }
    const Value answer = result == MATCH_FOUND    ? describe_match(&matcher, call->args[0])
                         : result == MATCH_MISSED ? value_retain(call->meter->commons->empty_list)
                         : result == MATCH_BROKE  ? refuse_pattern(call, &matcher)
                                                  : VALUE_FAILED;
    matcher_end(&matcher);
    return answer;
}

static Value builtin_match(const Call *call)
{
    return find_match(call, false);
}

static Value builtin_rmatch(const Call *call)
{
    return find_match(call, true);
}

#endif

/* Whether a list begins with the ends of a part of the subject, or of a group that took no part. */
static ALWAYS_INLINE bool starts_with_extent(const List *list, Tcl_Size length)
{
    const Value start = list_at(list, MATCH_START);
    const Value end = list_at(list, MATCH_END);
    return start.type == TYPE_INT && end.type == TYPE_INT &&
           ((start.integer == 0 && end.integer == -1) ||
            (start.integer > 0 && end.integer >= start.integer - 1 && end.integer <= length));
}

static bool is_list_of(Value value, Tcl_Size length)
{
    return value.type == TYPE_LIST && value.list->length == length;
}

static bool is_match(Value match)
{
    if (!is_list_of(match, MATCH_PARTS)) {
        return false;
    }
    const Value groups = list_at(match.list, MATCH_GROUPS);
    const Value subject = list_at(match.list, MATCH_SUBJECT);
    if (subject.type != TYPE_STR || !is_list_of(groups, PATTERN_GROUPS)) {
        return false;
    }
    const Tcl_Size length = text_length(subject.text);
    const List *checked = NULL; /* the unused groups are one list */
    for (Tcl_Size i = 0; i < PATTERN_GROUPS; i++) {
        const Value group = list_at(groups.list, i);
        if (!is_list_of(group, 2) ||
            (group.list != checked && !starts_with_extent(group.list, length))) {
            return false;
        }
        checked = group.list;
    }
    return starts_with_extent(match.list, length);
}

static void add_group(Builder *out, const List *match, Tcl_Size group)
{
    const List *const extent =
        group == 0 ? match : list_at(list_at(match, MATCH_GROUPS).list, group - 1).list;
    const Tcl_Size start = (Tcl_Size)list_at(extent, MATCH_START).integer;
    if (start > 0) {
        builder_add_slice(out, list_at(match, MATCH_SUBJECT).text, start - 1,
                          (Tcl_Size)list_at(extent, MATCH_END).integer - start + 1);
    }
}

static Value builtin_substitute(const Call *call)
{
    if (!is_match(call->args[1])) {
        return RAISE(call->meter, E_INVARG, "%v is not the result of a match", call->args[1]);
    }
    Builder out;
    builder_init(&out, call->meter);
    out.failed = !meter_spend(call->meter, text_size(call->args[0].text));
    for (const char *at = text_bytes(call->args[0].text); *at != '\0' && !out.failed; at++) {
        if (*at != '%' || *++at == '%') {
            builder_add(&out, at, 1);
        } else if (*at >= '0' && *at <= '9') {
            add_group(&out, call->args[1].list, *at - '0');
        } else {
            builder_discard(&out);
            return RAISE(call->meter, E_INVARG,
                         "the template %v has a percent sign without a digit or another after it",
                         call->args[0]);
        }
    }
    return builder_finish(&out);
}

static const Builtin rows[] = {
    {{"match", 2, 3, "ssa"},
     WITH_PCRE2(builtin_match),
     BUILTIN_PLAIN,
     "(subject, pattern, case_matters) The first match of a MOO pattern, as `{start, end, groups, "
     "subject}`; else `{}`. `E_QUOTA` if it takes too many steps."},
    {{"rmatch", 2, 3, "ssa"},
     WITH_PCRE2(builtin_rmatch),
     BUILTIN_PLAIN,
     "(subject, pattern, case_matters) As `match`, for the match that begins last."},
    {{"substitute", 2, 2, "sl"},
     builtin_substitute,
     BUILTIN_PLAIN,
     "(template, match) Replaces `%0` by the whole match, `%1` to `%9` by its groups, and `%%` by "
     "`%`."},
};

FAMILY(patterns, "Patterns");

/* Searching, comparing and replacing in strings. */
#include "builtin/families.h"

#include "value/builder.h"
#include "value/search.h"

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

static Value builtin_strsub(const Call *call)
{
    Tcl_Obj *const subject = call->args[0].text;
    Tcl_Obj *const what = call->args[1].text;
    const bool case_matters = call_flag(call, 3, false);
    if (text_size(what) == 0) {
        return RAISE(call->meter, E_INVARG, "strsub() cannot replace the empty string");
    }
    Tcl_Size found = search_forward(call->meter, subject, what, 0, case_matters);
    if (found == SEARCH_MISSED) {
        return value_retain(call->args[0]);
    }
    Builder out;
    builder_init(&out, call->meter);
    Tcl_Size done = 0;
    while (found >= 0 && !out.failed) {
        builder_add_slice(&out, subject, done, found - done);
        builder_add_text(&out, call->args[2].text);
        done = found + text_length(what);
        found = out.failed ? found : search_forward(call->meter, subject, what, done, case_matters);
    }
    out.failed = found != SEARCH_MISSED;
    builder_add_slice(&out, subject, done, text_length(subject) - done);
    return builder_finish(&out);
}

static const Builtin rows[] = {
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
};

FAMILY(strings, "Strings");

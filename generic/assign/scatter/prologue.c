#include "assign/scatter/prologue.h"

#include "assign/hold.h"
#include "value/memory.h"

#include <string.h>

/* Beyond these, unpacking by hand is no faster than the call. */
enum {
    MOST_CASES = 16,
    MOST_TARGETS = 64
};

/* One choice of how many optional targets get an element, in each of the lists. */
typedef struct {
    Tcl_Size number; /* its digits make those choices, and are used up list by list */
    Tcl_Obj *test;
    Tcl_Obj *elements, *literals, *expressions; /* assignments, in the order of set_targets.h */
    Tcl_Obj *last_of_args; /* unsets `args`, or overwrites it if it is a target */
} Case;

/* Quotes with backslashes if braces would leave a newline in the word. */
static void append_word(Tcl_Obj *script, Tcl_Obj *word)
{
    const char *const text = Tcl_GetString(word);
    int flags;
    char *const quoted = memory_new((size_t)Tcl_ScanElement(text, &flags) + 2 * strlen(text) + 1);
    flags |= strchr(text, '\n') == NULL ? 0 : TCL_DONT_USE_BRACES;
    Tcl_AppendToObj(script, quoted, Tcl_ConvertElement(text, quoted, flags));
    free(quoted);
}

static void begin_assignment(Tcl_Obj *script, Tcl_Obj *name)
{
    Tcl_AppendToObj(script, "::set ", -1);
    append_word(script, name);
    Tcl_AppendToObj(script, " ", 1);
}

static void add_element(Case *item, Tcl_Obj *name, Tcl_Obj *source)
{
    Tcl_Obj *script = item->elements;
    if (strcmp(Tcl_GetString(name), "args") == 0) {
        script = item->last_of_args;
        Tcl_SetObjLength(script, 0);
    }
    begin_assignment(script, name);
    Tcl_AppendStringsToObj(script, Tcl_GetString(source), "; ", (char *)NULL);
}

static void add_default(Case *item, const Target *target)
{
    static const char *const openings[] = {[FALLBACK_LITERAL] = "",
                                           [FALLBACK_EXPRESSION] = "[::expr ",
                                           [FALLBACK_SCRIPT] = "[::if 1 "};
    const bool is_literal = target->fallback_kind == FALLBACK_LITERAL;
    Tcl_Obj *const script = is_literal ? item->literals : item->expressions;
    begin_assignment(script, target->name);
    Tcl_AppendToObj(script, openings[target->fallback_kind], -1);
    append_word(script, target->fallback);
    Tcl_AppendToObj(script, is_literal ? "; " : "]; ", -1);
}

/* `list` is a substitution that gives the elements for these targets. */
static void add_list(Case *item, const TargetList *targets, const char *list)
{
    const ScatterShape *const shape = &targets->shape;
    const Tcl_Size spare = item->number % (shape->optional + 1);
    item->number /= shape->optional + 1;

    /* With every optional target served, the shortest such list stands for all the longer ones. */
    const int length = (int)(shape->required + spare);
    const bool is_open = shape->has_rest && spare == shape->optional;
    Tcl_AppendPrintfToObj(item->test, "%s[::llength %s] %s %d",
                          *Tcl_GetString(item->test) == '\0' ? "" : " && ", list,
                          is_open ? ">=" : "==", length);
    ScatterDeal deal;
    scatter_deal(shape, length, &deal);

    int next = 0;
    bool is_past_rest = false;
    for (const Target *target = targets->items; target < targets->items + targets->count;
         target++) {
        Tcl_Obj *source = NULL;
        if (target->kind == TARGET_REST) {
            is_past_rest = true;
            source = is_open ? Tcl_ObjPrintf("[::lrange %s %d end-%d]", list, next, length - next)
                             : Tcl_NewStringObj("{}", -1);
        } else if (scatter_take(&deal, target->kind) == 1) {
            source = is_past_rest ? Tcl_ObjPrintf("[::lindex %s end-%d]", list, length - 1 - next)
                                  : Tcl_ObjPrintf("[::lindex %s %d]", list, next);
            next++;
        }
        if (hold(source) == NULL) {
            if (target->fallback != NULL) {
                add_default(item, target);
            }
        } else if (target->nested != NULL) {
            add_list(item, target->nested, Tcl_GetString(source));
        } else if (target->name != NULL) {
            add_element(item, target->name, source);
        }
        hold_end(source);
    }
}

/* Appends a branch of the `if`; false, appending nothing, if there are not so many cases. */
static bool append_case(Tcl_Obj *script, const TargetList *targets, Tcl_Size number)
{
    Case item = {number,
                 hold(Tcl_NewObj()),
                 hold(Tcl_NewObj()),
                 hold(Tcl_NewObj()),
                 hold(Tcl_NewObj()),
                 hold(Tcl_NewStringObj("::unset args; ", -1))};
    add_list(&item, targets, "$args");
    const bool exists = item.number == 0;
    if (exists) {
        Tcl_AppendStringsToObj(script, number == 0 ? "::if {" : " elseif {",
                               Tcl_GetString(item.test), "} {", Tcl_GetString(item.elements),
                               Tcl_GetString(item.last_of_args), Tcl_GetString(item.literals),
                               Tcl_GetString(item.expressions), "}", (char *)NULL);
    }
    hold_end(item.test);
    hold_end(item.elements);
    hold_end(item.literals);
    hold_end(item.expressions);
    hold_end(item.last_of_args);
    return exists;
}

/* Takes the targets out of `*room`. */
static bool fits_inline(const TargetList *targets, Tcl_Size *room)
{
    *room -= targets->count;
    for (Tcl_Size i = 0; i < targets->count && *room >= 0; i++) {
        const Target *const target = &targets->items[i];
        if (target->nested != NULL && !fits_inline(target->nested, room)) {
            return false;
        }
    }
    return *room >= 0;
}

void prologue_append(Tcl_Obj *script, const TargetList *targets, const char *unpack,
                     Tcl_Obj *signature)
{
    Tcl_Size cases = 0;
    if (fits_inline(targets, &(Tcl_Size){MOST_TARGETS})) {
        while (cases < MOST_CASES && append_case(script, targets, cases)) {
            cases++;
        }
    }
    Tcl_AppendStringsToObj(script, cases > 0 ? " else {" : "", unpack, " ", (char *)NULL);
    append_word(script, signature);
    /* The empty list is the result if the body has no commands. */
    Tcl_AppendStringsToObj(script, " $args[::unset args]", cases > 0 ? "}" : "", "; ::list; ",
                           (char *)NULL);
}

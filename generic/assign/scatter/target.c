#include "assign/scatter/target.h"

#include "assign/error.h"
#include "assign/hold.h"
#include "assign/inspect.h"
#include "assign/scatter/quoted_word.h"
#include "value/memory.h"

#include <string.h>

typedef struct {
    int depth;
    bool is_parameter;
} Context;

static int read_list(Tcl_Interp *interp, Tcl_Size count, Tcl_Obj *const words[], Context context,
                     TargetList *list);

/* References */

static inline void retain_target(const Target *target)
{
    if (target->name != NULL) {
        Tcl_IncrRefCount(target->name);
    }
    if (target->fallback != NULL) {
        Tcl_IncrRefCount(target->fallback);
    }
    if (target->nested != NULL) {
        target->nested->references++;
    }
}

static inline void release_target(const Target *target)
{
    if (target->name != NULL) {
        Tcl_DecrRefCount(target->name);
    }
    if (target->fallback != NULL) {
        Tcl_DecrRefCount(target->fallback);
    }
    if (target->nested != NULL && --target->nested->references == 0) {
        target_list_end(target->nested);
        free(target->nested);
    }
}

void target_list_end(TargetList *list)
{
    for (Tcl_Size i = 0; i < list->count; i++) {
        release_target(&list->items[i]);
    }
    if (list->items != list->room) {
        free(list->items);
    }
}

/* The cache. A word always keeps its string, so the type needs no way to make one. */

static Tcl_FreeInternalRepProc free_cached;
static Tcl_DupInternalRepProc copy_cached;

static const Tcl_ObjType target_type = {
    .name = "moo target",
    .freeIntRepProc = free_cached,
    .dupIntRepProc = copy_cached,
};

static BORROWED Target *cached(const Tcl_Obj *word)
{
    return word->internalRep.twoPtrValue.ptr1;
}

static void cache(Tcl_Obj *word, const Target *target)
{
    Target *const copy = memory_new(sizeof *copy);
    *copy = *target;
    retain_target(copy);
    obj_drop_representation(word);
    word->typePtr = &target_type;
    word->internalRep.twoPtrValue.ptr1 = copy;
}

static void free_cached(Tcl_Obj *word)
{
    release_target(cached(word));
    free(cached(word));
    word->typePtr = NULL;
}

static void copy_cached(Tcl_Obj *word, Tcl_Obj *copy)
{
    cache(copy, cached(word));
}

/* Parsing. Each parse function fills in a zeroed Target, which is left zeroed by an error. */

static COLD int bad_target(Tcl_Interp *interp, const char *text, const char *problem)
{
    error_malformed(interp, "bad target", text, problem);
    return TCL_ERROR;
}

/* Each level costs a copy of all the text within it, so refuse a hopeless word in one pass. */
static bool has_too_many_braces(const char *text)
{
    int open = 0;
    for (; *text != '\0' && open <= 2 * NESTING_LIMIT; text++) {
        if (*text == '\\' && text[1] != '\0') {
            text++;
        } else if (*text == '{') {
            open++;
        } else if (*text == '}' && open > 0) {
            open--;
        }
    }
    return open > 2 * NESTING_LIMIT;
}

/* Whether "?a(x y)" is at hand, which read as a list would give "a(x" the default "y)". */
static bool is_spaced_element(const char *text)
{
    const size_t first_word = strcspn(text, WHITE_SPACE);
    return memchr(text, '(', first_word) != NULL && text[first_word - 1] != ')' &&
           text[strlen(text) - 1] == ')';
}

static int parse_name(TargetKind kind, const char *name, Target *target)
{
    target->kind = kind;
    if (*name != '\0') {
        target->name = Tcl_NewStringObj(name, -1);
        Tcl_IncrRefCount(target->name);
    }
    return TCL_OK;
}

static int parse_optional(Tcl_Interp *interp, const char *text, Tcl_Size count,
                          const char *const parts[], Target *target)
{
    if (parts[0][1] == '\0') {
        return bad_target(interp, text, "a variable name must follow the \"?\"");
    }
    if (count == 3 && strcmp(parts[1], ":=") == 0) {
        target->fallback = quoted_word_script(interp, parts[2]);
        if (target->fallback == NULL) {
            return bad_target(interp, text, Tcl_GetStringResult(interp));
        }
        target->fallback_kind = FALLBACK_SCRIPT;
    } else if (count == 2 || (count == 3 && strcmp(parts[1], "=") == 0)) {
        target->fallback = hold(Tcl_NewStringObj(parts[count - 1], -1));
        target->fallback_kind = count == 2 ? FALLBACK_LITERAL : FALLBACK_EXPRESSION;
    } else if (count > 1) {
        return bad_target(interp, text,
                          "should be {?name value} or {?name = expression} or {?name := word}, "
                          "with the default as one word");
    }
    return parse_name(TARGET_OPTIONAL, parts[0] + 1, target);
}

static int parse_nested(Tcl_Interp *interp, const char *text, Context context, Target *target)
{
    if (context.depth++ == NESTING_LIMIT || has_too_many_braces(text)) {
        return error_too_deep(interp, "targets");
    }
    Tcl_Obj *const inner = Tcl_NewStringObj(text, -1);
    Tcl_IncrRefCount(inner);
    TargetList *const nested = memory_new(sizeof *nested);
    Tcl_Size count;
    Tcl_Obj **words;
    const int code = Tcl_ListObjGetElements(NULL, inner, &count, &words) == TCL_OK
                         ? read_list(interp, count, words, context, nested)
                         : bad_target(interp, text, "not a well-formed list");
    Tcl_DecrRefCount(inner);
    if (code != TCL_OK) {
        free(nested);
        return code;
    }
    nested->references = 1;
    target->kind = TARGET_REQUIRED;
    target->nested = nested;
    return TCL_OK;
}

/* A word that starts with "?" or "{" and is to be read as a list. */
static int parse_compound(Tcl_Interp *interp, const char *text, Context context, Target *target)
{
    Tcl_Size count;
    const char **parts;
    if (Tcl_SplitList(NULL, text, &count, &parts) != TCL_OK) {
        return bad_target(interp, text, "not a well-formed list");
    }
    int code;
    if (count == 1 && *text == '{') {
        code = parse_nested(interp, parts[0], context, target);
    } else if (*parts[0] == '?') {
        code = parse_optional(interp, text, count, parts, target);
    } else {
        code = bad_target(interp, text, "nested targets should be written {{target ...}}");
    }
    Tcl_Free((char *)parts);
    return code;
}

static NEVER_INLINE int parse(Tcl_Interp *interp, const char *text, Context context, Target *target)
{
    *target = (Target){0};
    if (*text == '@') {
        return parse_name(TARGET_REST, text + 1, target);
    }
    if (*text == '?' && (strpbrk(text, WHITE_SPACE) == NULL || is_spaced_element(text))) {
        return parse_optional(interp, text, 1, &text, target);
    }
    return parse_compound(interp, text + strspn(text, WHITE_SPACE), context, target);
}

static inline bool is_plain_name(const char *text)
{
    if (UNLIKELY((unsigned char)*text <= ' ')) {
        text += strspn(text, WHITE_SPACE);
        return *text != '?' && *text != '{';
    }
    return *text != '?' && *text != '@' && *text != '{';
}

static inline int read_target(Tcl_Interp *interp, Tcl_Obj *word, Context context, Target *target)
{
    if (word->typePtr == &target_type) {
        *target = *cached(word);
        retain_target(target);
        return TCL_OK;
    }
    const char *const text = word->bytes != NULL ? word->bytes : Tcl_GetString(word);
    if (LIKELY(is_plain_name(text))) {
        *target = (Target){.kind = TARGET_REQUIRED, .name = word};
        Tcl_IncrRefCount(word);
        return TCL_OK;
    }
    if (parse(interp, text, context, target) != TCL_OK) {
        return TCL_ERROR;
    }
    cache(word, target);
    return TCL_OK;
}

/* Why `proc` would refuse the name, or NULL. */
static const char *parameter_problem(const char *name)
{
    if (*name == '\0') {
        return "a parameter must have a name";
    }
    if (Tcl_StringMatch(name, "*(*)")) {
        return "a parameter cannot be an array element";
    }
    return strstr(name, "::") != NULL ? "a parameter must be a simple name" : NULL;
}

static NEVER_INLINE int read_parameter(Tcl_Interp *interp, Tcl_Obj *word, Context context,
                                       Target *target)
{
    *target = (Target){0};
    const char *const text = Tcl_GetString(word);
    const bool is_plain = is_plain_name(text);
    Tcl_Size count = 1;
    Tcl_Obj **fields = NULL;
    if ((is_plain ? !is_spaced_element(text) : *text == '{') &&
        Tcl_ListObjGetElements(NULL, word, &count, &fields) != TCL_OK) {
        return bad_target(interp, text, "not a well-formed list");
    }
    if (is_plain && count != 1 && count != 2) {
        return bad_target(interp, text,
                          count == 0 ? parameter_problem("")
                                     : "too many fields; a computed default needs \"?name\"");
    }
    if (count == 2 && *Tcl_GetString(fields[0]) != '?') {
        *target =
            (Target){.kind = TARGET_OPTIONAL, .name = hold(fields[0]), .fallback = hold(fields[1])};
    } else if (read_target(interp, word, context, target) != TCL_OK) {
        return TCL_ERROR;
    }
    const char *const problem =
        target->name == NULL ? NULL : parameter_problem(Tcl_GetString(target->name));
    if (problem == NULL) {
        return TCL_OK;
    }
    release_target(target);
    *target = (Target){0};
    return bad_target(interp, text, problem);
}

static int read_list(Tcl_Interp *interp, Tcl_Size count, Tcl_Obj *const words[], Context context,
                     TargetList *list)
{
    Target *const items =
        count <= TARGET_LIST_ROOM ? list->room : memory_new((size_t)count * sizeof *items);
    ScatterShape shape = {0};
    int code = TCL_OK;
    Tcl_Size done = 0;
    for (; done < count && code == TCL_OK; done++) {
        code = UNLIKELY(context.is_parameter && context.depth > 0)
                   ? read_parameter(interp, words[done], context, &items[done])
                   : read_target(interp, words[done], context, &items[done]);
        if (items[done].kind == TARGET_REQUIRED) {
            shape.required++;
        } else if (items[done].kind == TARGET_OPTIONAL) {
            shape.optional++;
        } else if (!shape.has_rest) {
            shape.has_rest = true;
        } else {
            code = bad_target(interp, Tcl_GetString(words[done]),
                              "only one target of a list may take the rest");
        }
    }
    list->shape = shape;
    list->count = done;
    list->items = items;
    if (code != TCL_OK) {
        target_list_end(list);
    }
    return code;
}

int target_list_read(Tcl_Interp *interp, Tcl_Size count, Tcl_Obj *const words[], TargetList *list)
{
    return read_list(interp, count, words, (Context){0}, list);
}

int target_list_read_parameters(Tcl_Interp *interp, Tcl_Obj *word, TargetList *list)
{
    return read_list(interp, 1, &word, (Context){.is_parameter = true}, list);
}

void target_list_append_usage(const TargetList *list, Tcl_Obj *usage)
{
    for (Tcl_Size i = 0; i < list->count; i++) {
        const Target *const target = &list->items[i];
        if (i > 0) {
            Tcl_AppendToObj(usage, " ", 1);
        }
        if (target->nested != NULL) {
            Tcl_AppendToObj(usage, "{", 1);
            target_list_append_usage(target->nested, usage);
            Tcl_AppendToObj(usage, "}", 1);
        } else if (target->name == NULL) {
            Tcl_AppendToObj(usage, "?...?", -1);
        } else if (target->kind == TARGET_REQUIRED) {
            Tcl_AppendObjToObj(usage, target->name);
        } else {
            Tcl_AppendStringsToObj(usage, "?", Tcl_GetString(target->name),
                                   target->kind == TARGET_REST ? " ...?" : "?", (char *)NULL);
        }
    }
}

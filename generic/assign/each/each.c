#include "assign/each/each.h"

#include "assign/each/gather.h"
#include "assign/each/locals.h"
#include "assign/each/write_back.h"
#include "assign/error.h"
#include "assign/hold.h"
#include "assign/scatter/set_targets.h"

#include <string.h>

typedef struct {
    const char *name;
    CursorKind kind;
    bool is_on_place;
} Kind;

static const Kind kinds[] = {
    {"chars", CURSOR_CHARS, false},     {"codes", CURSOR_CODES, false},
    {"count", CURSOR_COUNT, false},     {"dict", CURSOR_DICT, false},
    {"list", CURSOR_LIST, false},       {"mapping", CURSOR_MAPPING, false},
    {"range", CURSOR_RANGE, false},     {"struct", CURSOR_STRUCT, false},
    {"&chars", CURSOR_CHARS, true},     {"&codes", CURSOR_CODES, true},
    {"&dict", CURSOR_DICT, true},       {"&list", CURSOR_LIST, true},
    {"&mapping", CURSOR_MAPPING, true}, {"&struct", CURSOR_STRUCT, true},
    {NULL, CURSOR_LIST, false},
};

typedef struct {
    Cursor cursor;
    Tcl_Obj *body; /* held by the command's words */
    bool is_local;
    WriteBack *write_back; /* NULL unless the source is a place */
    Locals *locals;        /* NULL unless the variables are local and the turns have begun */
    TargetList *targets;   /* NULL without -scatter */
    Tcl_Obj **noted;       /* with targets and a place: the variables' values as the body began */
    Tcl_Size count;
    Tcl_Obj *names[];
} Loop;

static Loop *new_loop(Tcl_Size count, Tcl_Obj *const names[])
{
    Loop *const loop = memory_new(sizeof *loop + (size_t)count * sizeof(Tcl_Obj *));
    loop->count = count;
    for (Tcl_Size i = 0; i < count; i++) {
        loop->names[i] = hold(names[i]);
    }
    return loop;
}

/* `variables` are names or, with `scatters`, targets. NULL after an error. */
static Loop *read_loop(Tcl_Interp *interp, Tcl_Obj *variables, bool scatters)
{
    Tcl_Size count;
    Tcl_Obj **words;
    if (Tcl_ListObjGetElements(interp, variables, &count, &words) != TCL_OK) {
        return NULL;
    }
    if (count == 0) {
        error_raise(interp, "E_INVARG", Tcl_NewStringObj("moo each varlist is empty", -1));
        return NULL;
    }
    if (!scatters) {
        return new_loop(count, words);
    }
    TargetList *const targets = memory_new(sizeof *targets);
    if (target_list_read(interp, count, words, targets) != TCL_OK) {
        free(targets);
        return NULL;
    }
    Tcl_Obj *const names = hold(Tcl_NewListObj(0, NULL));
    gather_names(targets, names);
    Tcl_ListObjGetElements(NULL, names, &count, &words);
    Loop *const loop = new_loop(count, words);
    hold_end(names);
    loop->targets = targets;
    return loop;
}

static int end_loop(Tcl_Interp *interp, TAKEN Loop *loop, int code)
{
    if (loop->locals != NULL) {
        code = locals_end(interp, loop->locals, code);
    }
    if (loop->write_back != NULL) {
        write_back_free(loop->write_back);
    }
    cursor_end(&loop->cursor);
    for (Tcl_Size i = 0; i < loop->count; i++) {
        hold_end(loop->names[i]);
        hold_end(loop->noted == NULL ? NULL : loop->noted[i]);
    }
    if (loop->targets != NULL) {
        target_list_end(loop->targets);
        free(loop->targets);
    }
    free((void *)loop->noted);
    free(loop);
    return code;
}

/* Turns. Tcl runs the callbacks however the body ends, even when its coroutine is deleted. */

static Tcl_NRPostProc after_body, next_turn;

static int run_body(Tcl_Interp *interp, Loop *loop)
{
    Tcl_NRAddCallback(interp, after_body, loop, NULL, NULL, NULL);
    return Tcl_NREvalObj(interp, loop->body, 0);
}

static int after_scatter(void *data[], Tcl_Interp *interp, int code)
{
    Loop *const loop = data[0];
    if (code == TCL_OK) {
        if (loop->noted != NULL) {
            gather_note(interp, loop->count, loop->names, loop->noted);
        }
        return run_body(interp, loop);
    }
    if (code == TCL_ERROR) {
        Tcl_AppendObjToErrorInfo(interp,
                                 Tcl_ObjPrintf("\n    (scattering \"moo each\" element %ld)",
                                               (long)(loop->cursor.index - 1)));
    }
    /* A default that says `continue` skips the body, but may have changed the place. */
    Tcl_NRAddCallback(interp, next_turn, loop, NULL, NULL, NULL);
    return loop->write_back == NULL ? code : write_back_settle_nr(interp, loop->write_back, code);
}

static int scatter_element(Tcl_Interp *interp, Loop *loop)
{
    Tcl_NRAddCallback(interp, after_scatter, loop, NULL, NULL, NULL);
    Tcl_Size length;
    Tcl_Obj **elements;
    if (Tcl_ListObjGetElements(interp, loop->cursor.value, &length, &elements) != TCL_OK) {
        return TCL_ERROR;
    }
    return set_targets_nr(interp, loop->targets, length, elements, NULL);
}

/* Writes back the element that the variables now make up. The body's own error comes first. */
static int settle_scattered(Tcl_Interp *interp, Loop *loop, int code)
{
    if (loop->cursor.is_detached || Tcl_InterpDeleted(interp)) {
        return code;
    }
    const Tcl_InterpState body = Tcl_SaveInterpState(interp, code);
    Tcl_ResetResult(interp);
    Tcl_Obj *revised;
    if (gather_changes(interp, loop->targets, loop->cursor.value, loop->noted, &revised) !=
            TCL_OK &&
        (code != TCL_ERROR || error_is_interruption(interp))) {
        Tcl_DiscardInterpState(body);
        return TCL_ERROR;
    }
    code = Tcl_RestoreInterpState(interp, body);
    write_back_offer(loop->write_back, revised);
    return write_back_settle_nr(interp, loop->write_back, code);
}

static int assign_variables(Tcl_Interp *interp, const Loop *loop)
{
    for (Tcl_Size i = 0; i < loop->count; i++) {
        Tcl_Obj *value = cursor_value(&loop->cursor, i);
        if (value == NULL) {
            break;
        }
        value = Tcl_ObjSetVar2(interp, loop->names[i], NULL, value, TCL_LEAVE_ERR_MSG);
        if (value == NULL) {
            Tcl_AppendObjToErrorInfo(
                interp, Tcl_ObjPrintf("\n    (setting \"moo each\" loop variable \"%s\")",
                                      Tcl_GetString(loop->names[i])));
            return TCL_ERROR;
        }
        if (loop->write_back != NULL) {
            write_back_note(loop->write_back, i, value);
        }
    }
    return TCL_OK;
}

/*
 * Evaluating any body checks for `interp limit` and `interp cancel`, but Tcl does not count a lone
 * compiled command, so a turn runs one that it does count.
 */
static COLD int count_turn(Tcl_Interp *interp)
{
    return Tcl_EvalEx(interp, "::list", -1, 0);
}

/* Goes on from a turn that gave `code`. */
static int next_turn(void *data[], Tcl_Interp *interp, int code)
{
    Loop *const loop = data[0];
    if (code == TCL_OK || code == TCL_CONTINUE) {
        code = cursor_advance(interp, &loop->cursor);
    }
    if (code == TCL_OK && UNLIKELY(Tcl_LimitTypeEnabled(interp, TCL_LIMIT_COMMANDS))) {
        code = count_turn(interp);
    }
    if (code == TCL_OK && loop->targets != NULL) {
        return scatter_element(interp, loop);
    }
    if (code == TCL_OK) {
        code = assign_variables(interp, loop);
    }
    if (LIKELY(code == TCL_OK)) {
        return run_body(interp, loop);
    }
    if (code == TCL_BREAK) {
        Tcl_ResetResult(interp);
        code = TCL_OK;
    }
    return end_loop(interp, loop, code);
}

static int after_body(void *data[], Tcl_Interp *interp, int code)
{
    Loop *const loop = data[0];
    if (UNLIKELY(code == TCL_ERROR)) {
        error_in_body(interp, "moo each");
    }
    if (loop->write_back == NULL) {
        return next_turn(data, interp, code);
    }
    Tcl_NRAddCallback(interp, next_turn, loop, NULL, NULL, NULL);
    loop->cursor.has_more &= code == TCL_OK || code == TCL_CONTINUE;
    return loop->targets != NULL ? settle_scattered(interp, loop, code)
                                 : write_back_settle_nr(interp, loop->write_back, code);
}

static int first_turn(void *data[], Tcl_Interp *interp, int code)
{
    Loop *const loop = data[0];
    if (code != TCL_OK) {
        return end_loop(interp, loop, code);
    }
    if (loop->is_local) {
        loop->locals = locals_new(interp, loop->names, loop->count);
        if (loop->locals == NULL) {
            return end_loop(interp, loop, TCL_ERROR);
        }
    }
    return next_turn(data, interp, TCL_OK);
}

static int start_nr(Tcl_Interp *interp, TAKEN Loop *loop, Tcl_Obj *const sources[])
{
    if (!loop->cursor.is_on_place) {
        return first_turn((void *[]){loop}, interp, cursor_begin(interp, &loop->cursor, sources));
    }
    Place *const place = place_from_obj(interp, sources[0]);
    if (place == NULL) {
        return end_loop(interp, loop, TCL_ERROR);
    }
    if (loop->targets == NULL) {
        loop->write_back = write_back_new(place, &loop->cursor, loop->names, loop->count);
    } else {
        loop->noted = (Tcl_Obj **)memory_new(((size_t)loop->count + 1) * sizeof(Tcl_Obj *));
        loop->write_back = write_back_new(place, &loop->cursor, NULL, 1);
    }
    Tcl_NRAddCallback(interp, first_turn, loop, NULL, NULL, NULL);
    return write_back_open_nr(interp, loop->write_back);
}

static COLD int wrong_usage(Tcl_Interp *interp, Tcl_Obj *const objv[], bool is_range)
{
    Tcl_WrongNumArgs(interp, 1, objv,
                     is_range ? "?-local? varList range from to body"
                              : "?-local? ?-scatter? varList kind source body");
    return TCL_ERROR;
}

int each_nr_command(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)client_data;
    static const char *const options[] = {"-local", "-scatter", NULL};
    /* A lone "-" is a customary name for a variable that is not used. */
    const char *const first = objc > 1 ? Tcl_GetString(objv[1]) : "";
    Tcl_Obj *const *words = objv + 1;
    bool is_local = false, scatters = false;
    if (first[0] == '-' && first[1] != '\0' && first[1] != ' ') {
        int option;
        if (Tcl_GetIndexFromObj(interp, *words++, options, "option", 0, &option) != TCL_OK) {
            return TCL_ERROR;
        }
        /* Any word but the other option in full is the list of variables. */
        const bool has_both = objc > 6 && strcmp(Tcl_GetString(*words), options[1 - option]) == 0;
        words += has_both ? 1 : 0;
        is_local = has_both || option == 0;
        scatters = has_both || option == 1;
    }
    const ptrdiff_t count = objv + objc - words;
    if (count < 4) {
        return wrong_usage(interp, objv, false);
    }
    int index;
    if (Tcl_GetIndexFromObjStruct(interp, words[1], kinds, sizeof(Kind), "kind", 0, &index) !=
        TCL_OK) {
        return TCL_ERROR;
    }
    const bool is_range = kinds[index].kind == CURSOR_RANGE;
    if (count != (is_range ? 5 : 4)) {
        return wrong_usage(interp, objv, is_range);
    }

    if (scatters && kinds[index].kind != CURSOR_LIST && kinds[index].kind != CURSOR_STRUCT) {
        return error_quoting(interp, "E_INVARG", "bad kind", kinds[index].name,
                             " for -scatter: must be list, struct, &list, or &struct");
    }

    Loop *const loop = read_loop(interp, words[0], scatters);
    if (loop == NULL) {
        return TCL_ERROR;
    }
    loop->cursor.kind = kinds[index].kind;
    loop->cursor.is_on_place = kinds[index].is_on_place;
    loop->body = objv[objc - 1];
    loop->is_local = is_local;
    return start_nr(interp, loop, words + 2);
}

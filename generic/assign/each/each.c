#include "assign/each/each.h"

#include "assign/each/locals.h"
#include "assign/each/write_back.h"
#include "assign/error.h"
#include "assign/hold.h"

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
    Tcl_Size count;
    Tcl_Obj *names[];
} Loop;

/* NULL after an error. */
static Loop *new_loop(Tcl_Interp *interp, Tcl_Obj *variables)
{
    Tcl_Size count;
    Tcl_Obj **names;
    if (Tcl_ListObjGetElements(interp, variables, &count, &names) != TCL_OK) {
        return NULL;
    }
    if (count == 0) {
        error_raise(interp, "E_INVARG", Tcl_NewStringObj("moo each varlist is empty", -1));
        return NULL;
    }
    Loop *const loop = memory_new(sizeof *loop + (size_t)count * sizeof(Tcl_Obj *));
    loop->count = count;
    for (Tcl_Size i = 0; i < count; i++) {
        loop->names[i] = hold(names[i]);
    }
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
    }
    free(loop);
    return code;
}

/* Turns. Tcl runs the callbacks however the body ends, even when its coroutine is deleted. */

static Tcl_NRPostProc after_body;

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
    if (code == TCL_OK) {
        code = assign_variables(interp, loop);
    }
    if (LIKELY(code == TCL_OK)) {
        Tcl_NRAddCallback(interp, after_body, loop, NULL, NULL, NULL);
        return Tcl_NREvalObj(interp, loop->body, 0);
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
    return write_back_settle_nr(interp, loop->write_back, code);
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
    loop->write_back = write_back_new(place, &loop->cursor, loop->names, loop->count);
    Tcl_NRAddCallback(interp, first_turn, loop, NULL, NULL, NULL);
    return write_back_open_nr(interp, loop->write_back);
}

static COLD int wrong_usage(Tcl_Interp *interp, Tcl_Obj *const objv[], bool is_range)
{
    Tcl_WrongNumArgs(interp, 1, objv,
                     is_range ? "?-local? varList range from to body"
                              : "?-local? varList kind source body");
    return TCL_ERROR;
}

int each_nr_command(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)client_data;
    static const char *const options[] = {"-local", NULL};
    /* A lone "-" is a customary name for a variable that is not used. */
    const char *const first = objc > 1 ? Tcl_GetString(objv[1]) : "";
    const bool is_local = first[0] == '-' && first[1] != '\0' && first[1] != ' ';
    if (is_local &&
        Tcl_GetIndexFromObj(interp, objv[1], options, "option", 0, &(int){0}) != TCL_OK) {
        return TCL_ERROR;
    }
    Tcl_Obj *const *const words = objv + (is_local ? 2 : 1);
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

    Loop *const loop = new_loop(interp, words[0]);
    if (loop == NULL) {
        return TCL_ERROR;
    }
    loop->cursor.kind = kinds[index].kind;
    loop->cursor.is_on_place = kinds[index].is_on_place;
    loop->body = objv[objc - 1];
    loop->is_local = is_local;
    return start_nr(interp, loop, words + 2);
}

#include "assign/scatter/proc_source.h"

#include "assign/error.h"
#include "assign/hold.h"

#include <string.h>

/* `proc` takes the body to start on the line of this word of the running command. */
enum {
    PROC_BODY_WORD = 3
};

/* The result of the script, held; NULL after an error. */
static Tcl_Obj *evaluate(Tcl_Interp *interp, TAKEN Tcl_Obj *script)
{
    const int code = Tcl_EvalEx(interp, Tcl_GetString(script), -1, 0);
    hold_end(script);
    return code == TCL_OK ? hold_result(interp) : NULL;
}

/* NULL also if `dict` is NULL. */
static BORROWED Tcl_Obj *field(Tcl_Obj *dict, const char *name)
{
    Tcl_Obj *const key = hold(Tcl_NewStringObj(name, -1));
    Tcl_Obj *value = NULL;
    if (dict != NULL) {
        Tcl_DictObjGet(NULL, dict, key, &value);
    }
    hold_end(key);
    return value;
}

static bool is_literal(const Tcl_Token *word)
{
    for (Tcl_Size i = 1; i <= word->numComponents; i++) {
        if (word[i].type != TCL_TOKEN_TEXT && word[i].type != TCL_TOKEN_BS) {
            return false;
        }
    }
    return word->type != TCL_TOKEN_EXPAND_WORD;
}

/* A body as its file has it. */
typedef struct {
    const char *text; /* after the open brace */
    Tcl_Size size;    /* with the close brace */
    Tcl_Size lines_late;
} Written;

/* False unless the command ends in a braced word, and `proc` would find a line for its body. */
static bool find_body(Tcl_Obj *command, Written *written)
{
    Tcl_Parse parse;
    if (Tcl_ParseCommand(NULL, Tcl_GetString(command), -1, 0, &parse) != TCL_OK) {
        return false;
    }
    const Tcl_Token *assumed = NULL, *last = parse.tokenPtr;
    for (Tcl_Size i = 1; i < parse.numWords; i++) {
        last += last->numComponents + 1;
        assumed = i == PROC_BODY_WORD ? last : assumed;
    }
    const bool is_found =
        assumed != NULL && is_literal(assumed) && is_literal(last) && *last->start == '{';
    if (is_found) {
        *written = (Written){last->start + 1, last->size - 1, 0};
        for (const char *next = assumed->start; next < last->start; next++) {
            written->lines_late += *next == '\n' ? 1 : 0;
        }
    }
    Tcl_FreeParse(&parse);
    return is_found;
}

/*
 * Has Tcl read the body again, so that it notes the continued lines. Each becomes a space that
 * `info frame` counts as a line and errorInfo does not, which is just what a late body needs.
 */
static Tcl_Obj *reread(Tcl_Interp *interp, Written written, const char *prologue)
{
    Tcl_Obj *const script = hold(Tcl_NewStringObj("::lindex {", -1));
    for (Tcl_Size i = 0; i < written.lines_late; i++) {
        Tcl_AppendToObj(script, "\\\n", -1);
    }
    Tcl_AppendToObj(script, prologue, -1);
    Tcl_AppendToObj(script, written.text, written.size);
    return evaluate(interp, script);
}

/* The whole script of the procedure, held, if its body stands in a file; else NULL. */
static Tcl_Obj *script_in_file(Tcl_Interp *interp, const char *prologue, Tcl_Obj *body)
{
    Tcl_Obj *const frame = evaluate(interp, hold(Tcl_NewStringObj("::info frame -1", -1)));
    Tcl_Obj *const command = field(frame, "file") != NULL ? field(frame, "cmd") : NULL;
    Tcl_Obj *script = NULL;
    Written written;
    if (command != NULL && find_body(command, &written)) {
        Tcl_Obj *const found = reread(interp, (Written){written.text, written.size, 0}, "");
        if (found != NULL && strcmp(Tcl_GetString(found), Tcl_GetString(body)) == 0) {
            script = written.lines_late == 0 && *prologue == '\0'
                         ? hold(body)
                         : reread(interp, written, prologue);
        }
        hold_end(found);
    }
    hold_end(frame);
    return script;
}

int proc_source_define(Tcl_Interp *interp, Tcl_Obj *name, Tcl_Obj *parameters, Tcl_Obj *prologue,
                       Tcl_Obj *body)
{
    Tcl_Obj *script = script_in_file(interp, Tcl_GetString(prologue), body);
    const bool is_in_file = script != NULL;
    if (!is_in_file) {
        if (*Tcl_GetStringResult(interp) != '\0' && error_is_interruption(interp)) {
            return TCL_ERROR;
        }
        script = hold(Tcl_DuplicateObj(prologue));
        Tcl_AppendToObj(script, Tcl_GetString(body), -1);
    }
    Tcl_Obj *const words[] = {Tcl_NewStringObj("::proc", -1), name, parameters, script};
    Tcl_Obj *const command = hold(Tcl_NewListObj(COUNT_OF(words), words));
    /* A list is run in a frame of its own, which keeps `proc` from borrowing a wrong line. */
    const int code = is_in_file ? Tcl_EvalObjv(interp, COUNT_OF(words), words, TCL_EVAL_NOERR)
                                : Tcl_EvalObjEx(interp, command, 0);
    hold_end(command);
    hold_end(script);
    return code;
}

int proc_source_teach_indexer(Tcl_Interp *interp)
{
    /* The indexer is loaded on demand, so wait until it makes its parser. */
    static const char script[] =
        "::namespace eval ::auto_mkindex_parser {\n"
        "    ::variable parser\n"
        "    ::trace add variable parser write {::apply {args {\n"
        "        variable parser\n"
        "        if {$parser ne {}} {\n"
        "            command moo::proc {name args} {indexEntry $name}\n"
        "            command moo args {\n"
        "                if {[lindex $args 0] eq {proc}} {indexEntry [lindex $args 1]}\n"
        "            }\n"
        "        }\n"
        "    } ::auto_mkindex_parser}}\n"
        "}";
    return Tcl_IsSafe(interp) ? TCL_OK : Tcl_EvalEx(interp, script, -1, TCL_EVAL_GLOBAL);
}

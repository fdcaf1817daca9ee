#include "command/terminal.h"

#include "command/serving.h"

#include <string.h>

typedef struct {
    Tcl_Interp *interp;
    Tcl_Obj *script;
    TrapKind kind;
} Handler;

static bool cancels(const Handler *handler)
{
    return Tcl_GetString(handler->script)[0] == '\0';
}

static int run_handler(void *data, Tcl_Interp *active, int status)
{
    const Handler *const handler = data;
    (void)active;
    /* A script that said `interp cancel` could be the one that got canceled. */
    if (cancels(handler)) {
        Tcl_CancelEval(handler->interp, NULL, NULL, 0);
        return status;
    }
    Tcl_InterpState state = Tcl_SaveInterpState(handler->interp, status);
    for (const char *name = trap_take(handler->kind); name != NULL;
         name = trap_take(handler->kind)) {
        Tcl_Obj *const call = Tcl_ObjPrintf("%s %s", Tcl_GetString(handler->script), name);
        const int outcome = Tcl_EvalObjEx(handler->interp, call, TCL_EVAL_GLOBAL);
        if (outcome != TCL_OK) {
            Tcl_BackgroundException(handler->interp, outcome);
        }
    }
    return Tcl_RestoreInterpState(handler->interp, state);
}

/*
 * While `body` runs, Ctrl-C calls `handler` with the signal's name, or cancels the body if that is
 * empty. With -others, the other signals do.
 */
static int trap_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)data;
    const bool wants_others = objc == 4 && strcmp(Tcl_GetString(objv[1]), "-others") == 0;
    if (objc != 3 && !wants_others) {
        Tcl_WrongNumArgs(interp, 1, objv, "?-others? handler body");
        return TCL_ERROR;
    }
    Handler handler = {interp, objv[objc - 2], wants_others ? TRAP_OTHERS : TRAP_INTERRUPT};
    const Tcl_AsyncHandler token = Tcl_AsyncCreate(run_handler, &handler);
    /* A callback or a background task may take a cancellation that was meant for the body. */
    const bool is_set = trap_set(handler.kind, token, cancels(&handler));
    const int status = Tcl_EvalObjEx(interp, objv[objc - 1], 0);
    if (is_set) {
        trap_remove(handler.kind);
    }
    Tcl_AsyncDelete(token);
    /* A cancellation that came too late for the body must not hit what follows it. */
    (void)Tcl_Canceled(interp, 0);
    return status;
}

static int interrupt_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)data;
    if (objc != 1) {
        Tcl_WrongNumArgs(interp, 1, objv, NULL);
        return TCL_ERROR;
    }
    trap_interrupt();
    return TCL_OK;
}

/*
 * tclreadline takes MOO's `!` for a reference to the history, and cannot drop a line half typed.
 * GNU readline has the means for both, which are reached through tclreadline's loaded library.
 */
static int readline_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    static const char *const names[] = {"history_expansion_char", "rl_replace_line",
                                        "rl_set_prompt", NULL};
    struct {
        char *expansion_char;
        void (*replace_line)(const char *text, int clears_undo);
        int (*set_prompt)(const char *prompt);
    } readline;
    Tcl_LoadHandle library = NULL;
    (void)data;
    if (objc != 2 && objc != 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "library ?freshPrompt?");
        return TCL_ERROR;
    }
    if (Tcl_LoadFile(interp, objv[1], names, 0, &readline, &library) != TCL_OK) {
        return TCL_ERROR;
    }
    *readline.expansion_char = '\0';
    if (objc == 3) {
        readline.replace_line("", 1);
        readline.set_prompt(Tcl_GetString(objv[2]));
    }
    return Tcl_FSUnloadFile(interp, library);
}

void terminal_init(Tcl_Interp *interp)
{
    if (!Tcl_IsSafe(interp)) {
        Tcl_CreateObjCommand(interp, "::moo::Trap", trap_command, NULL, NULL);
        Tcl_CreateObjCommand(interp, "::moo::Readline", readline_command, NULL, NULL);
        Tcl_CreateObjCommand(interp, "::moo::Interrupt", interrupt_command, NULL, NULL);
        Tcl_CreateObjCommand(interp, "::moo::Serving", serving_command, NULL, NULL);
    }
}

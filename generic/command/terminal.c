#include "command/terminal.h"

#include "command/keyboard.h"
#include "command/network.h"
#include "command/serving.h"

#include <string.h>

typedef struct {
    Tcl_Interp *interp;
    Tcl_Obj *script;
    TrapKind kind;
    Tcl_AsyncHandler token;
} Handler;

/* The handlers of an interpreter that hold the process's traps, or NULL. */
typedef struct {
    Handler *of[TRAP_KINDS];
} Holders;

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

static bool take_trap(Holders *holders, Handler *handler)
{
    /* A callback or a background task may take a cancellation that was meant for the body. */
    const bool is_set = trap_set(handler->kind, handler->token, cancels(handler));
    if (is_set) {
        holders->of[handler->kind] = handler;
    }
    return is_set;
}

static void give_up_trap(Holders *holders, const Handler *handler)
{
    if (holders->of[handler->kind] == handler) {
        trap_remove(handler->kind);
        holders->of[handler->kind] = NULL;
    }
}

static void free_holders(void *holders, Tcl_Interp *interp)
{
    (void)interp;
    ckfree(holders);
}

/*
 * While `body` runs, Ctrl-C calls `handler` with the signal's name, or cancels the body if that is
 * empty. With -others, the other signals do. An enclosing trap keeps its signals, unless -instead
 * takes Ctrl-C from it.
 */
static int trap_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    Holders *const holders = data;
    const bool wants_others = objc == 4 && strcmp(Tcl_GetString(objv[1]), "-others") == 0;
    const bool replaces = objc == 4 && strcmp(Tcl_GetString(objv[1]), "-instead") == 0;
    if (objc != 3 && !wants_others && !replaces) {
        Tcl_WrongNumArgs(interp, 1, objv, "?-instead|-others? handler body");
        return TCL_ERROR;
    }
    Handler handler = {interp, objv[objc - 2], wants_others ? TRAP_OTHERS : TRAP_INTERRUPT, NULL};
    handler.token = Tcl_AsyncCreate(run_handler, &handler);
    Handler *const outer = replaces ? holders->of[handler.kind] : NULL;
    if (outer != NULL) {
        give_up_trap(holders, outer);
    }
    const bool is_set = take_trap(holders, &handler);
    const int status = Tcl_EvalObjEx(interp, objv[objc - 1], 0);
    if (is_set) {
        give_up_trap(holders, &handler);
    }
    if (outer != NULL) {
        (void)take_trap(holders, outer);
    }
    Tcl_AsyncDelete(handler.token);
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
        Holders *const holders = (Holders *)ckalloc(sizeof *holders);
        *holders = (Holders){0};
        Tcl_CallWhenDeleted(interp, free_holders, holders);
        Tcl_CreateObjCommand(interp, "::moo::Trap", trap_command, holders, NULL);
        Tcl_CreateObjCommand(interp, "::moo::Keyboard", keyboard_command, NULL, NULL);
        Tcl_CreateObjCommand(interp, "::moo::Readline", readline_command, NULL, NULL);
        Tcl_CreateObjCommand(interp, "::moo::Interrupt", interrupt_command, NULL, NULL);
        Tcl_CreateObjCommand(interp, "::moo::Serving", serving_command, NULL, NULL);
        network_init(interp);
    }
}

#include "command/keyboard.h"

#include "command/argument.h"
#include "command/method.h"
#include "command/world.h"
#include "server/connection.h"
#include "server/scheduler.h"
#include "server/waiting.h"
#include "value/text.h"

typedef enum {
    KEYBOARD_ANSWER,
    KEYBOARD_LISTEN,
    KEYBOARD_WAITS
} KeyboardRequest;

static int answer(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    static const char *const names[] = {"answer", "listen", "waits", NULL};
    Tcl_Interp *const interp = machine->runtime->interp;
    Tcl_Obj *const word = objc > skip + 2 ? objv[skip + 2] : NULL;
    ObjectId player = NOTHING;
    int request = 0;
    if (argument_object(machine, "player", objv[skip], &player) != TCL_OK ||
        Tcl_GetIndexFromObj(interp, objv[skip + 1], names, "request", 0, &request) != TCL_OK) {
        return TCL_ERROR;
    }
    Connection *const connection = connection_of(machine, player);
    const bool waits =
        connection != NULL && connection->reader != NULL && connection->gatherer == NULL;
    if (request == KEYBOARD_LISTEN && connection != NULL) {
        machine_set_word(&connection->on_read, word != NULL && text_size(word) > 0 ? word : NULL);
    } else if (request == KEYBOARD_ANSWER && waits) {
        waiting_resume(connection->reader,
                       word != NULL ? text_from_c(text_bytes(word)) : value_err(E_INVARG));
        scheduler_arm(machine);
    }
    Tcl_SetObjResult(interp, Tcl_NewBooleanObj(waits));
    return TCL_OK;
}

int keyboard_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)data;
    if (objc != 4 && objc != 5) {
        Tcl_WrongNumArgs(interp, 1, objv, "world player request ?arg?");
        return TCL_ERROR;
    }
    Machine *const machine = world_command_machine(interp, objv[1]);
    return machine == NULL ? TCL_ERROR : method_run(answer, machine, 2, objc, objv);
}

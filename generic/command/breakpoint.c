#include "command/breakpoint.h"

#include "command/argument.h"
#include "inspect/debugger.h"
#include "value/print.h"
#include "value/text.h"

typedef enum {
    ACTION_ADD,
    ACTION_LIST,
    ACTION_REMOVE
} Action;

static int list_all(Machine *machine)
{
    const Breakpoints *const all = debugger_breakpoints(machine);
    Tcl_Obj *const result = Tcl_NewObj();
    for (Tcl_Size i = 0; i < all->count; i++) {
        const Breakpoint each = all->items[i];
        Tcl_Obj *const pair[] = {
            Tcl_ObjPrintf("#%s:%s", print_digits(each.object).text, text_bytes(each.name.text)),
            Tcl_NewWideIntObj(each.line)};
        Tcl_ListObjAppendElement(NULL, result, Tcl_NewListObj(COUNT_OF(pair), pair));
    }
    Tcl_SetObjResult(machine->runtime->interp, result);
    return TCL_OK;
}

/* The object's own verb or the one that it inherits, to whose definer this moves it; or NULL. */
static BORROWED Verb *resolve(World *world, Breakpoint *breakpoint)
{
    const Object *const object = world_object(world, breakpoint->object);
    const char *const name = text_bytes(breakpoint->name.text);
    if (object == NULL) {
        return NULL;
    }
    const Tcl_Size index = verb_index(object, name);
    if (index >= 0) {
        return object->verbs.items[index];
    }
    const FoundVerb found = verb_find(world, object->id, breakpoint->name);
    breakpoint->object = found.definer;
    return found.verb;
}

static int refuse(const Machine *machine, ErrorCode code, const char *place, Tcl_Size line,
                  const char *problem)
{
    return argument_refuse(
        machine->runtime->interp, code,
        Tcl_ObjPrintf("cannot stop at line %ld of \"%s\": %s", (long)line, place, problem));
}

static int add_one(Machine *machine, const char *place, Breakpoint breakpoint)
{
    World *const world = machine->world;
    Breakpoints *const all = debugger_breakpoints(machine);
    if (!world_is_valid(world, breakpoint.object)) {
        return refuse(machine, E_INVARG, place, breakpoint.line, "there is no such object");
    }
    Verb *const verb = resolve(world, &breakpoint);
    if (verb == NULL) {
        return refuse(machine, E_VERBNF, place, breakpoint.line, "the object has no such verb");
    }
    const Program *const program = verb_program(world, verb);
    const char *const problem = program == NULL       ? "the verb does not compile"
                                : breakpoint.line < 1 ? "lines count from 1"
                                : !breakpoints_can_stop(program, breakpoint.line, INT_MAX)
                                    ? "the verb has no statement there or further on"
                                    : NULL;
    if (problem != NULL) {
        return refuse(machine, E_INVARG, place, breakpoint.line, problem);
    }
    if (breakpoints_find(all, world, breakpoint) < 0) {
        breakpoints_add(all, breakpoint);
    }
    return TCL_OK;
}

static int remove_one(Machine *machine, const char *place, Breakpoint breakpoint)
{
    Breakpoints *const all = debugger_breakpoints(machine);
    Tcl_Size index = breakpoints_find(all, machine->world, breakpoint);
    if (index < 0 && resolve(machine->world, &breakpoint) != NULL) {
        index = breakpoints_find(all, machine->world, breakpoint);
    }
    if (index < 0) {
        return argument_refuse(machine->runtime->interp, E_INVARG,
                               Tcl_ObjPrintf("there is no breakpoint at line %ld of \"%s\"",
                                             (long)breakpoint.line, place));
    }
    breakpoints_remove(all, index);
    return TCL_OK;
}

int breakpoint_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    static const char *const names[] = {"add", "list", "remove", NULL};
    Tcl_Interp *const interp = machine->runtime->interp;
    int action = 0;
    if (objc == skip) {
        Tcl_WrongNumArgs(interp, skip, objv, "subcommand ?object:verb line?");
        return TCL_ERROR;
    }
    if (Tcl_GetIndexFromObj(interp, objv[skip], names, "subcommand", 0, &action) != TCL_OK) {
        return TCL_ERROR;
    }
    if (objc != skip + (action == ACTION_LIST ? 1 : 3)) {
        Tcl_WrongNumArgs(interp, skip + 1, objv, action == ACTION_LIST ? NULL : "object:verb line");
        return TCL_ERROR;
    }
    if (action == ACTION_LIST) {
        return list_all(machine);
    }
    const char *const place = text_bytes(objv[skip + 1]);
    const char *name = NULL;
    ObjectId object = NOTHING;
    int line = 0;
    if (argument_verb(machine, objv[skip + 1], &object, &name) != TCL_OK ||
        Tcl_GetIntFromObj(interp, objv[skip + 2], &line) != TCL_OK) {
        return TCL_ERROR;
    }
    const Breakpoint breakpoint = {object, text_from_c(name), line};
    const int status = (action == ACTION_ADD ? add_one : remove_one)(machine, place, breakpoint);
    value_release(breakpoint.name);
    debugger_update(machine);
    return status;
}

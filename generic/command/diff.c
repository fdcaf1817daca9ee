#include "command/diff.h"

#include "command/argument.h"
#include "command/method.h"
#include "command/world.h"
#include "inspect/diff.h"
#include "value/fields.h"
#include "value/text.h"
#include "world/property.h"

/* False, with an error, unless both words name worlds that are free. */
static bool begin(Changes *changes, Tcl_Interp *interp, Tcl_Obj *old_name, Tcl_Obj *new_name)
{
    const Machine *const old = world_command_machine(interp, old_name);
    const Machine *const new = old == NULL ? NULL : world_command_machine(interp, new_name);
    if (new == NULL || method_check_free(old) != TCL_OK || method_check_free(new) != TCL_OK) {
        return false;
    }
    *changes = (Changes){.old = old->world, .new = new->world, .list = Tcl_NewObj()};
    meter_init_unlimited(&changes->meter, old->world->commons);
    return true;
}

static int finish(Changes *changes, Tcl_Interp *interp)
{
    fault_clear(&changes->meter.fault);
    Tcl_SetObjResult(interp, changes->list);
    return changes->is_starved
               ? argument_refuse(interp, E_QUOTA,
                                 Tcl_NewStringObj("a value or verb is too large to compare", -1))
               : TCL_OK;
}

int diff_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    Changes changes;
    (void)data;
    if (objc != 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "old new");
        return TCL_ERROR;
    }
    if (!begin(&changes, interp, objv[1], objv[2])) {
        return TCL_ERROR;
    }
    diff_worlds(&changes);
    return finish(&changes, interp);
}

int patch_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)data;
    if (objc != 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "old new");
        return TCL_ERROR;
    }
    if (Tcl_PkgRequire(interp, PACKAGE_NAME "::patch", PACKAGE_VERSION, 1) == NULL) {
        return TCL_ERROR;
    }
    /* The names of worlds are the caller's, and the script runs in a namespace of its own. */
    Tcl_Obj *words[] = {NULL, NULL, NULL};
    const Machine *const old = world_command_machine(interp, objv[1]);
    const Machine *const new = old == NULL ? NULL : world_command_machine(interp, objv[2]);
    if (new == NULL) {
        return TCL_ERROR;
    }
    words[0] = Tcl_NewStringObj("::moo::patching::program", -1);
    Tcl_GetCommandFullName(interp, old->command, words[1] = Tcl_NewObj());
    Tcl_GetCommandFullName(interp, new->command, words[2] = Tcl_NewObj());
    return Tcl_EvalObjEx(interp, Tcl_NewListObj(COUNT_OF(words), words), 0);
}

static void outline(Changes *changes)
{
    const World *const world = changes->old;
    const Object *const system = world_object(world, SYSTEM_OBJECT);
    Tcl_Obj *const names = Tcl_NewDictObj();
    Tcl_Obj *const objects = Tcl_NewDictObj();
    for (Tcl_Size i = 0; system != NULL && i < system->definitions.count; i++) {
        const Value value =
            system->slots.items[system->slots.count - system->definitions.count + i].value;
        if (value.type == TYPE_OBJ && world_is_valid(world, value.integer)) {
            Tcl_DictObjPut(NULL, names, system->definitions.items[i].name.text,
                           field_new_id(value.integer));
        }
    }
    for (ObjectId id = 0; id < world->objects.count; id++) {
        if (world_is_valid(world, id)) {
            Tcl_DictObjPut(NULL, objects, field_new_id(id),
                           changes_new_attributes(changes, world_object(world, id)));
        }
    }
    field_put(changes->list, "isLambda", Tcl_NewBooleanObj(world_is_lambda(world)));
    field_put(changes->list, "last", field_new_id(world->objects.count - 1));
    field_put(changes->list, "names", names);
    field_put(changes->list, "objects", objects);
}

static void members(Changes *changes, const Object *object)
{
    Tcl_Obj *const verbs = Tcl_NewObj();
    for (Tcl_Size i = 0; object != NULL && i < object->verbs.count; i++) {
        Tcl_ListObjAppendElement(NULL, verbs, changes_new_verb(changes, changes->old, object, i));
    }
    field_put(changes->list, "verbs", verbs);
    field_put(changes->list, "properties",
              Tcl_NewWideIntObj(object == NULL ? 0 : object->definitions.count));
}

int inspect_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    static const char *const names[] = {"changes", "members", "outline", NULL};
    enum {
        INSPECT_CHANGES,
        INSPECT_MEMBERS,
        INSPECT_OUTLINE
    };
    Changes changes;
    Tcl_WideInt id = 0;
    int index = 0;
    (void)data;
    if (objc > 1 && Tcl_GetIndexFromObj(interp, objv[1], names, "query", 0, &index) != TCL_OK) {
        return TCL_ERROR;
    }
    if (objc != (index == INSPECT_OUTLINE ? 3 : 4)) {
        Tcl_WrongNumArgs(interp, 1, objv, "query world ?arg?");
        return TCL_ERROR;
    }
    if ((index == INSPECT_MEMBERS && Tcl_GetWideIntFromObj(interp, objv[3], &id) != TCL_OK) ||
        !begin(&changes, interp, objv[2], objv[index == INSPECT_CHANGES ? 3 : 2])) {
        return TCL_ERROR;
    }
    if (index == INSPECT_CHANGES) {
        changes.is_thorough = true;
        diff_worlds(&changes);
    } else if (index == INSPECT_MEMBERS) {
        members(&changes, world_object(changes.old, id));
    } else {
        outline(&changes);
    }
    return finish(&changes, interp);
}

#include "inspect/changes.h"

#include "inspect/likeness.h"
#include "inspect/portrait.h"
#include "value/fields.h"
#include "value/print.h"
#include "world/preposition.h"
#include "world/property.h"

/* Puts in a string, or notes that it is VALUE_FAILED. */
static void put_text(Changes *changes, Tcl_Obj *dict, const char *key, TAKEN Value text)
{
    changes->is_starved = changes->is_starved || value_failed(text);
    field_put(dict, key, value_failed(text) ? Tcl_NewObj() : text.text);
    value_release(text);
}

void changes_add(Changes *changes, const char *kind, ObjectId id, Tcl_Obj *name, Tcl_Obj *old,
                 Tcl_Obj *new)
{
    Tcl_Obj *const dict = Tcl_NewDictObj();
    const char *const change = old == NULL ? "added" : new == NULL ? "removed" : "changed";
    field_put(dict, "change", Tcl_NewStringObj(change, -1));
    field_put(dict, "kind", Tcl_NewStringObj(kind, -1));
    field_put(dict, "object", field_new_id(id));
    field_put(dict, "name", name);
    field_put(dict, "old", old == NULL ? Tcl_NewObj() : old);
    field_put(dict, "new", new == NULL ? Tcl_NewObj() : new);
    Tcl_ListObjAppendElement(NULL, changes->list, dict);
}

Tcl_Obj *changes_new_attributes(Changes *changes, const Object *object)
{
    Tcl_Obj *const dict = Tcl_NewDictObj();
    Tcl_Obj *const parents = Tcl_NewObj();
    for (Tcl_Size i = 0; i < object->parents.count; i++) {
        Tcl_AppendPrintfToObj(parents, "%s#%s", i > 0 ? " " : "",
                              print_digits(object->parents.items[i]).text);
    }
    field_put(dict, "name", object->name.text);
    field_put(dict, "owner", field_new_id(object->owner));
    field_put(dict, "parents", parents);
    field_put(dict, "location", field_new_id(object->location));
    put_text(changes, dict, "flags", portrait_of_object_flags(object->flags));
    return dict;
}

Tcl_Obj *changes_new_verb(Changes *changes, const World *world, const Object *object,
                          Tcl_Size index)
{
    const Verb *const verb = object->verbs.items[index];
    Tcl_Obj *const dict = Tcl_NewDictObj();
    Tcl_Obj *const arguments[] = {Tcl_NewStringObj(specifier_name(verb->direct), -1),
                                  Tcl_NewStringObj(preposition_name(verb->preposition), -1),
                                  Tcl_NewStringObj(specifier_name(verb->indirect), -1)};
    field_put(dict, "names", verb->names.text);
    field_put(dict, "index", Tcl_NewWideIntObj(index + 1));
    field_put(dict, "owner", field_new_id(verb->owner));
    put_text(changes, dict, "flags", portrait_of_flags(verb->flags, "rwxd"));
    field_put(dict, "args", Tcl_NewListObj(COUNT_OF(arguments), arguments));
    put_text(changes, dict, "code", portrait_of_code(&changes->meter, world, verb));
    return dict;
}

Tcl_Obj *changes_new_slot(Changes *changes, World *world, const Object *object, Tcl_Size index)
{
    const PropertySlot *const slot = &object->slots.items[index];
    const bool is_clear = slot->value.type == TYPE_CLEAR;
    Tcl_Obj *const dict = Tcl_NewDictObj();
    field_put(dict, "definer", field_new_id(layout_of(world, object->id)->entries[index].definer));
    field_put(dict, "owner", field_new_id(slot_owner(world, slot)));
    put_text(changes, dict, "flags", portrait_of_flags(slot->flags, "rwc"));
    field_put(dict, "clear", Tcl_NewBooleanObj(is_clear));
    put_text(changes, dict, "value",
             is_clear ? text_from_c("") : likeness_literal(&changes->meter, world, slot->value));
    return dict;
}

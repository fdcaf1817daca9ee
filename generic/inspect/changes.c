#include "inspect/changes.h"

#include "inspect/likeness.h"
#include "inspect/portrait.h"
#include "value/print.h"
#include "world/preposition.h"
#include "world/property.h"

void changes_put(Tcl_Obj *dict, const char *key, Tcl_Obj *value)
{
    Tcl_DictObjPut(NULL, dict, Tcl_NewStringObj(key, -1), value);
}

void changes_put_text(Changes *changes, Tcl_Obj *dict, const char *key, TAKEN Value text)
{
    changes->is_starved = changes->is_starved || value_failed(text);
    changes_put(dict, key, value_failed(text) ? Tcl_NewObj() : text.text);
    value_release(text);
}

Tcl_Obj *changes_new_id(ObjectId id)
{
    return Tcl_ObjPrintf("#%s", print_digits(id).text);
}

void changes_add(Changes *changes, const char *kind, ObjectId id, Tcl_Obj *name, Tcl_Obj *old,
                 Tcl_Obj *new)
{
    Tcl_Obj *const dict = Tcl_NewDictObj();
    const char *const change = old == NULL ? "added" : new == NULL ? "removed" : "changed";
    changes_put(dict, "change", Tcl_NewStringObj(change, -1));
    changes_put(dict, "kind", Tcl_NewStringObj(kind, -1));
    changes_put(dict, "object", changes_new_id(id));
    changes_put(dict, "name", name);
    changes_put(dict, "old", old == NULL ? Tcl_NewObj() : old);
    changes_put(dict, "new", new == NULL ? Tcl_NewObj() : new);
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
    changes_put(dict, "name", object->name.text);
    changes_put(dict, "owner", changes_new_id(object->owner));
    changes_put(dict, "parents", parents);
    changes_put(dict, "location", changes_new_id(object->location));
    changes_put_text(changes, dict, "flags", portrait_of_object_flags(object->flags));
    return dict;
}

Tcl_Obj *changes_new_verb(Changes *changes, const World *world, const Object *object,
                          Tcl_Size index)
{
    const Verb *const verb = object->verbs.items[index];
    Tcl_Obj *const dict = Tcl_NewDictObj();
    Tcl_Obj *const arguments[] = {Tcl_NewStringObj(portrait_of_specifier(verb->direct), -1),
                                  Tcl_NewStringObj(preposition_name(verb->preposition), -1),
                                  Tcl_NewStringObj(portrait_of_specifier(verb->indirect), -1)};
    changes_put(dict, "names", verb->names.text);
    changes_put(dict, "index", Tcl_NewWideIntObj(index + 1));
    changes_put(dict, "owner", changes_new_id(verb->owner));
    changes_put_text(changes, dict, "flags", portrait_of_flags(verb->flags, "rwxd"));
    changes_put(dict, "args", Tcl_NewListObj(COUNT_OF(arguments), arguments));
    changes_put_text(changes, dict, "code", portrait_of_code(&changes->meter, world, verb));
    return dict;
}

Tcl_Obj *changes_new_slot(Changes *changes, World *world, const Object *object, Tcl_Size index)
{
    const PropertySlot *const slot = &object->slots.items[index];
    const bool is_clear = slot->value.type == TYPE_CLEAR;
    Tcl_Obj *const dict = Tcl_NewDictObj();
    changes_put(dict, "definer",
                changes_new_id(layout_of(world, object->id)->entries[index].definer));
    changes_put(dict, "owner", changes_new_id(slot_owner(world, slot)));
    changes_put_text(changes, dict, "flags", portrait_of_flags(slot->flags, "rwc"));
    changes_put(dict, "clear", Tcl_NewBooleanObj(is_clear));
    changes_put_text(changes, dict, "value",
                     is_clear ? text_from_c("")
                              : likeness_literal(&changes->meter, world, slot->value));
    return dict;
}

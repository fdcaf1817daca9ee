#include "value/to_tcl.h"

#include "value/list.h"
#include "value/map.h"
#include "value/memory.h"
#include "value/meter.h"
#include "value/print.h"

enum {
    NUMBER_BYTES = 26,
    PRINTED_LIMIT = 1 << 30
};

void tcl_form_free(TclForm *form)
{
    Tcl_DecrRefCount(form->object);
    if (form->pin != NULL) {
        Tcl_DecrRefCount(form->pin);
    }
    free(form);
}

static Tcl_Obj *scalar_to_tcl(Value value)
{
    switch (value.type) {
    case TYPE_INT:
        return Tcl_NewWideIntObj(value.integer);
    case TYPE_FLOAT:
        return Tcl_NewDoubleObj(value.real);
    case TYPE_STR:
        return value.text;
    default: {
        Builder out;
        builder_init(&out, NULL);
        print_literal(&out, value);
        Tcl_Obj *const object = Tcl_NewStringObj(out.bytes, out.size);
        builder_discard(&out);
        return object;
    }
    }
}

/* Quoting can double a string. */
static int64_t printed_size(Tcl_Obj *text)
{
    return 2 * (int64_t)text_size(text) + 3;
}

static const TclForm *tcl_form_of(Meter *meter, Value collection, int depth);

/* Converts an element and adds it to the measures of the form that will hold it. */
static Tcl_Obj *element_to_tcl(Meter *meter, Value element, TclForm *holder, int depth)
{
    if (!meter_charge(meter, sizeof(Tcl_Obj))) {
        return NULL;
    }
    if (!value_is_collection(element)) {
        holder->printed_size +=
            element.type == TYPE_STR ? printed_size(element.text) : NUMBER_BYTES;
        return scalar_to_tcl(element);
    }
    const TclForm *const form = tcl_form_of(meter, element, depth + 1);
    if (form == NULL) {
        return NULL;
    }
    holder->printed_size += form->printed_size + 3;
    holder->depth = form->depth >= holder->depth ? form->depth + 1 : holder->depth;
    return form->object;
}

static bool fill_list(Meter *meter, TclForm *form, const List *list, int depth)
{
    for (Tcl_Size i = 0; i < list->length; i++) {
        Tcl_Obj *const element = element_to_tcl(meter, list->items[i], form, depth);
        if (element == NULL) {
            return false;
        }
        Tcl_ListObjAppendElement(NULL, form->object, element);
    }
    return true;
}

static bool fill_dict(Meter *meter, TclForm *form, const Map *map, int depth)
{
    for (Tcl_Size i = 0; i < map_length(map); i++) {
        const MapNode *const entry = map_at(map, i);
        Tcl_Obj *const key = element_to_tcl(meter, entry->key, form, depth);
        if (key == NULL) {
            return false;
        }
        Tcl_IncrRefCount(key);
        Tcl_Obj *const value = element_to_tcl(meter, entry->value, form, depth);
        if (value != NULL) {
            Tcl_ListObjAppendElement(NULL, form->object, key);
            Tcl_ListObjAppendElement(NULL, form->object, value);
        }
        Tcl_DecrRefCount(key);
        if (value == NULL) {
            return false;
        }
    }
    /* Keys such as 1 and "1" are one to Tcl. Left as a list of pairs, the value loses neither. */
    Tcl_Size length = map_length(map);
    const Type type = length == 0 ? TYPE_NONE : map_at(map, 0)->key.type;
    if (length > 0 && type == map_at(map, length - 1)->key.type && type != TYPE_ANON &&
        type != TYPE_WAIF) {
        Tcl_DictObjSize(NULL, form->object, &length);
    }
    return true;
}

static bool is_within_limits(Meter *meter, int depth, int64_t size)
{
    if (depth > NESTING_LIMIT) {
        return HALT(meter, LIMIT_NESTING, "a value for Tcl may nest at most %v deep",
                    value_int(NESTING_LIMIT));
    }
    if (size > PRINTED_LIMIT) {
        return HALT(meter, LIMIT_MEMORY, "a value for Tcl may print as at most %v bytes",
                    value_int(PRINTED_LIMIT));
    }
    return true;
}

static TclForm *new_tcl_form(Meter *meter, Value collection, int depth)
{
    TclForm *const form = memory_new(sizeof *form);
    form->object = Tcl_NewObj();
    form->depth = 1;
    Tcl_IncrRefCount(form->object);
    const bool filled = collection.type == TYPE_LIST
                            ? fill_list(meter, form, collection.list, depth)
                            : fill_dict(meter, form, collection.map, depth);
    if (!filled || !is_within_limits(meter, form->depth, form->printed_size)) {
        tcl_form_free(form);
        return NULL;
    }
    return form;
}

static const TclForm *tcl_form_of(Meter *meter, Value collection, int depth)
{
    TclForm **const form =
        collection.type == TYPE_LIST ? &collection.list->form : &collection.map->form;
    if (*form == NULL) {
        *form = is_within_limits(meter, depth, 0) ? new_tcl_form(meter, collection, depth) : NULL;
    } else if ((*form)->printed_size < 0 && depth > 1) {
        (*form)->printed_size = 0;
        for (Tcl_Size i = 0; i < collection.list->length; i++) {
            (*form)->printed_size += printed_size(collection.list->strings[i]);
        }
    }
    return *form;
}

Tcl_Obj *value_to_tcl(Meter *meter, Value value)
{
    if (!value_is_collection(value)) {
        return scalar_to_tcl(value);
    }
    const TclForm *const form = tcl_form_of(meter, value, 1);
    return form == NULL ? NULL : form->object;
}

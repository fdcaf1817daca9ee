#include "value/list.h"

#include "value/memory.h"
#include "value/meter.h"

#include <string.h>

enum {
    SPARE_ELEMENTS = 8
};

static List *new_block(Meter *meter, int64_t capacity)
{
    List *const spare = list_spare_block(meter->spares, capacity);
    return spare != NULL ? spare : malloc(list_bytes(capacity));
}

Value list_allocate(Meter *meter, int64_t capacity)
{
    if (capacity > meter->sizes.list) {
        meter_too_large(meter, TYPE_LIST, meter->sizes.list);
        return VALUE_FAILED;
    }
    if (!meter_charge(meter, list_bytes(capacity))) {
        return VALUE_FAILED;
    }
    List *const list = new_block(meter, capacity);
    if (list == NULL) {
        meter_out_of_memory(meter);
        return VALUE_FAILED;
    }
    return list_start(list, (Tcl_Size)capacity);
}

Value list_reserved(Tcl_Size capacity)
{
    return list_start(memory_resize(NULL, list_bytes(capacity)), capacity);
}

Value list_of(Tcl_Size count, TAKEN const Value *items)
{
    const Value list = list_reserved(count);
    for (Tcl_Size i = 0; i < count; i++) {
        list_push(list.list, items[i]);
    }
    return list;
}

Value list_copy_of(Tcl_Size count, const Value *items)
{
    for (Tcl_Size i = 0; i < count; i++) {
        value_retain(items[i]);
    }
    return list_of(count, items);
}

Value list_borrow(Tcl_Obj *object)
{
    Tcl_Size length = 0;
    if (Tcl_ListObjLength(NULL, object, &length) != TCL_OK) {
        return VALUE_NONE;
    }
    const Value list = list_of(0, NULL);
    TclForm *const form = memory_new(sizeof *form);
    *form = (TclForm){.object = object, .depth = 1, .printed_size = -1};
    Tcl_IncrRefCount(object);
    list.list->form = form;
    if (length > 0) {
        /* Tcl_DuplicateObj would share the elements too, but copy all of the text. */
        form->pin = Tcl_NewObj();
        Tcl_IncrRefCount(form->pin);
        Tcl_InvalidateStringRep(form->pin);
        object->typePtr->dupIntRepProc(object, form->pin);
        Tcl_ListObjGetElements(NULL, form->pin, &list.list->length, &list.list->strings);
    }
    return list;
}

static ALWAYS_INLINE void copy_items(Value *into, const List *from, Tcl_Size first, Tcl_Size count)
{
    if (UNLIKELY(from->strings != NULL)) {
        for (Tcl_Size i = 0; i < count; i++) {
            into[i] = text_from_obj(from->strings[first + i]);
        }
        return;
    }
    const Value *const items = from->items + first;
    if (count <= LONGEST_SPARE_LIST) {
        for (Tcl_Size i = 0; i < count; i++) {
            value_put(&into[i], value_retain(items[i]));
        }
        return;
    }
    memcpy(into, items, (size_t)count * sizeof *items);
    for (Tcl_Size i = list_skip_uncounted(items, count); i < count; i++) {
        value_retain(items[i]);
    }
}

void list_push_range(List *list, const List *from, Tcl_Size first, Tcl_Size count)
{
    copy_items(list->items + list->length, from, first, count);
    list->length += count;
}

/* What `count` of its elements are thought to weigh. */
static int32_t nested_share(const List *list, Tcl_Size count)
{
    return list->nested == 0 || count == 0
               ? 0
               : (int32_t)((int64_t)list->nested * count / list->length);
}

Value list_slice(Meter *meter, const List *list, Tcl_Size first, Tcl_Size count)
{
    if (count == 0) {
        return value_retain(meter->commons->empty_list);
    }
    const Value slice = list_new(meter, count);
    if (!value_failed(slice)) {
        list_push_range(slice.list, list, first, count);
        slice.list->nested = nested_share(list, count);
    }
    return slice;
}

static bool can_edit_in_place(const List *list)
{
    return list->references == 1 && list->strings == NULL;
}

static bool grow(Meter *meter, Value *list, int64_t length)
{
    const Tcl_Size limit = meter->sizes.list;
    if (length > limit) {
        return meter_too_large(meter, TYPE_LIST, limit);
    }
    const int64_t wanted = length + length / 2 + 4;
    const Tcl_Size capacity = wanted > limit ? limit : (Tcl_Size)wanted;
    if (!meter_charge(meter, (size_t)(capacity - list->list->capacity) * sizeof(Value))) {
        return false;
    }
    List *const old = list->list;
    const bool is_small = old->capacity <= LONGEST_SPARE_LIST;
    List *const grown = is_small ? new_block(meter, capacity) : realloc(old, list_bytes(capacity));
    if (grown == NULL) {
        return meter_out_of_memory(meter);
    }
    if (is_small) {
        memcpy(grown, old, list_bytes(old->length));
        list_keep_block(meter->spares, old);
    }
    grown->capacity = capacity;
    list->list = grown;
    return true;
}

bool list_reserve(Meter *meter, Value *list, int64_t extra)
{
    List *const old = list->list;
    const int64_t length = old->length + extra;
    if (can_edit_in_place(old)) {
        tcl_form_drop(&old->form);
        return length <= old->capacity || grow(meter, list, length);
    }
    const Value copy = list_new(meter, length);
    if (value_failed(copy)) {
        return false;
    }
    list_push_range(copy.list, old, 0, old->length);
    copy.list->nested = old->nested;
    value_store(list, copy);
    return true;
}

bool list_append(Meter *meter, Value *list, TAKEN Value item)
{
    return list_insert(meter, list, list->list->length, item);
}

/* Moves the elements from index `from` on so that they begin at `to`. */
static void shift_tail(List *list, Tcl_Size from, Tcl_Size to)
{
    if (from != to && from < list->length) {
        memmove(list->items + to, list->items + from,
                (size_t)(list->length - from) * sizeof(Value));
    }
    list->length += to - from;
}

bool list_insert(Meter *meter, Value *list, Tcl_Size index, TAKEN Value item)
{
    if (!meter_spend(meter, list->list->length - index) || !list_reserve(meter, list, 1)) {
        value_release(item);
        return false;
    }
    shift_tail(list->list, index, index + 1);
    value_put(&list->list->items[index], item);
    return true;
}

bool list_remove(Meter *meter, Value *list, Tcl_Size index)
{
    return list_replace(meter, list, (RangeCut){index, index + 1}, meter->commons->empty_list.list);
}

bool list_extend(Meter *meter, Value *list, const List *more)
{
    const Tcl_Size length = list->list->length;
    return more->length == 0 || list_replace(meter, list, (RangeCut){length, length}, more);
}

/* It moves, because realloc() would keep a whole page of a block that was once large. */
static void give_back_room(Value *list)
{
    List *const old = list->list;
    List *const smaller =
        old->length < old->capacity / 2 - SPARE_ELEMENTS ? malloc(list_bytes(old->length)) : NULL;
    if (smaller != NULL) {
        list->list = memcpy(smaller, old, list_bytes(old->length));
        smaller->capacity = smaller->length;
        free(old);
    }
}

bool list_keep_range(Meter *meter, Value *list, Tcl_Size first, Tcl_Size count)
{
    List *const target = list->list;
    if (!list_is_editable(target)) {
        const Value slice = list_slice(meter, target, first, count);
        if (!value_failed(slice)) {
            spares_store(meter->spares, list, slice);
        }
        return !value_failed(slice);
    }
    if (!meter_spend(meter, target->length)) {
        return false;
    }
    for (Tcl_Size i = 0; i < first; i++) {
        spares_release(meter->spares, target->items[i]);
    }
    for (Tcl_Size i = first + count; i < target->length; i++) {
        spares_release(meter->spares, target->items[i]);
    }
    target->nested = nested_share(target, count);
    target->length = first + count;
    shift_tail(target, first, 0);
    give_back_room(list);
    return true;
}

bool list_replace(Meter *meter, Value *list, RangeCut cut, const List *middle)
{
    const Tcl_Size kept = list->list->length - cut.tail;
    if (cut.tail < cut.head || !can_edit_in_place(list->list)) {
        const Value copy = list_new(meter, (int64_t)cut.head + middle->length + kept);
        if (value_failed(copy)) {
            return false;
        }
        list_push_range(copy.list, list->list, 0, cut.head);
        list_push_range(copy.list, middle, 0, middle->length);
        list_push_range(copy.list, list->list, cut.tail, kept);
        copy.list->nested = list->list->nested;
        value_store(list, copy);
        return true;
    }
    const Tcl_Size change = middle->length - (cut.tail - cut.head);
    if (!meter_spend(meter, (int64_t)middle->length + (change != 0 ? kept : 0)) ||
        !list_reserve(meter, list, change)) {
        return false;
    }
    List *const target = list->list;
    for (Tcl_Size i = cut.head; i < cut.tail; i++) {
        spares_release(meter->spares, target->items[i]);
    }
    shift_tail(target, cut.tail, cut.tail + change);
    copy_items(target->items + cut.head, middle, 0, middle->length);
    if (change < 0) {
        give_back_room(list);
    }
    return true;
}

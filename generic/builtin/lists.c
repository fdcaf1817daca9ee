/* Editing and rearranging lists, and lists as sets. */
#include "builtin/families.h"

#include "builtin/code_points.h"
#include "value/compare.h"
#include "value/index.h"
#include "value/list.h"
#include "value/map.h"
#include "value/weight.h"

/* Inserts after so many elements, or at the nearer end. */
static Value insert_after(const Call *call, int64_t count)
{
    const Tcl_Size length = call->args[0].list->length;
    const Tcl_Size index = count < 0 ? 0 : count > length ? length : (Tcl_Size)count;
    const Gain gain = weight_begin_gain(call->meter, call->args[0], weight_guess(call->args[1]), 1);
    const bool done = list_insert(call->meter, call->args, index, value_retain(call->args[1]));
    return call_edited(call, weight_end_gain(call->meter, call->args, gain, done));
}

static Value builtin_listappend(const Call *call)
{
    return insert_after(call, call_int(call, 2, INT64_MAX));
}

static Value builtin_listinsert(const Call *call)
{
    const int64_t position = call_int(call, 2, 1);
    return insert_after(call, position < 1 ? 0 : position - 1);
}

static Value builtin_listdelete(const Call *call)
{
    const Value doomed = index_get(call->meter, call->args[0], call->args[1]);
    value_release(doomed);
    return call_edited(call,
                       !value_failed(doomed) && list_remove(call->meter, call->args,
                                                            (Tcl_Size)call->args[1].integer - 1));
}

static Value builtin_listset(const Call *call)
{
    const IndexPath path = {&call->args[2], 1, false};
    return call_edited(call, index_set_weighed(call->meter, call->args, path, call->args[1]));
}

static Value builtin_setadd(const Call *call)
{
    const Value found = compare_position(call->meter, call->args[1], call->args[0], false);
    return value_failed(found) || found.integer != 0 ? call_edited(call, !value_failed(found))
                                                     : insert_after(call, INT64_MAX);
}

static Value builtin_setremove(const Call *call)
{
    const Value found = compare_position(call->meter, call->args[1], call->args[0], false);
    return call_edited(call, !value_failed(found) &&
                                 (found.integer == 0 || list_remove(call->meter, call->args,
                                                                    (Tcl_Size)found.integer - 1)));
}

static Value builtin_is_member(const Call *call)
{
    if (!value_is_collection(call->args[1])) {
        return RAISE(call->meter, E_INVARG, "is_member() needs a list or a map, not %t",
                     call->args[1]);
    }
    return compare_position(call->meter, call->args[0], call->args[1], call_flag(call, 2, true));
}

static Value builtin_all_members(const Call *call)
{
    const List *const list = call->args[1].list;
    Value positions = value_retain(call->meter->commons->empty_list);
    bool is_going = true;
    for (Tcl_Size i = 0; i < list->length && is_going; i++) {
        const Value same = compare_equal(call->meter, call->args[0], list_at(list, i), false);
        is_going = !value_failed(same) && meter_spend(call->meter, 1) &&
                   (same.integer == 0 || list_append(call->meter, &positions, value_int(i + 1)));
    }
    return value_if(is_going, positions);
}

static Value reverse_text(Meter *meter, Tcl_Obj *text)
{
    Builder out;
    builder_init(&out, meter);
    for (Tcl_Size end = text_length(text); end > 0 && code_points_go_on(&out);) {
        const Characters characters = text_characters(text);
        end -= end > 1 ? characters_step(&characters, end - 2) : 1;
        Tcl_Size at = end;
        code_points_add(&out, code_points_next(text, &at));
    }
    return builder_finish(&out);
}

static Value builtin_reverse(const Call *call)
{
    const Value value = call->args[0];
    if (value.type == TYPE_STR) {
        return reverse_text(call->meter, value.text);
    }
    if (value.type != TYPE_LIST) {
        return RAISE(call->meter, E_INVARG, "reverse() needs a list or a string, not %t", value);
    }
    const Value reversed = list_new(call->meter, value.list->length);
    for (Tcl_Size i = value.list->length; i > 0 && !value_failed(reversed); i--) {
        list_push(reversed.list, value_retain(list_at(value.list, i - 1)));
    }
    return reversed;
}

static bool check_column(Meter *meter, Value column)
{
    if (column.type != TYPE_INT) {
        return REFUSE(meter, E_INVARG, "slice() cannot index with %t", column);
    }
    return column.integer > 0 || REFUSE(meter, E_RANGE, "slice() has no index %v", column);
}

static bool check_columns(Meter *meter, Value columns)
{
    if (columns.type != TYPE_LIST) {
        return columns.type == TYPE_STR || check_column(meter, columns);
    }
    for (Tcl_Size i = 0; i < columns.list->length; i++) {
        if (!check_column(meter, list_at(columns.list, i)) || !meter_spend(meter, 1)) {
            return false;
        }
    }
    return columns.list->length > 0 || REFUSE(meter, E_RANGE, "slice() needs at least one index");
}

static Value pick_several(Meter *meter, Value row, const List *columns)
{
    const Value picked = list_new(meter, columns->length);
    for (Tcl_Size i = 0; i < columns->length && !value_failed(picked); i++) {
        const Value item = index_get(meter, row, list_at(columns, i));
        if (value_failed(item)) {
            return value_if(false, picked);
        }
        list_push(picked.list, item);
    }
    return picked;
}

/* What slice() takes from one element; TYPE_NONE if nothing. */
static Value pick(const Call *call, Value row, Value columns)
{
    const bool is_key = columns.type == TYPE_STR;
    if (is_key ? row.type != TYPE_MAP : row.type != TYPE_LIST && row.type != TYPE_STR) {
        return RAISE(call->meter, E_INVARG, "slice() cannot take %v from %t", columns, row);
    }
    if (!meter_spend(call->meter, 1 + (is_key ? text_size(columns.text) : 0))) {
        return VALUE_FAILED;
    }
    if (!is_key) {
        return columns.type == TYPE_LIST ? pick_several(call->meter, row, columns.list)
                                         : index_get(call->meter, row, columns);
    }
    const MapNode *const entry = map_find(row.map, columns);
    return value_retain(entry != NULL     ? entry->value
                        : call->count > 2 ? call->args[2]
                                          : VALUE_NONE);
}

static Value builtin_slice(const Call *call)
{
    const List *const list = call->args[0].list;
    const Value columns = call->count > 1 ? call->args[1] : value_int(1);
    const Value slice =
        check_columns(call->meter, columns) ? list_new(call->meter, list->length) : VALUE_FAILED;
    for (Tcl_Size i = 0; i < list->length && !value_failed(slice); i++) {
        const Value picked = pick(call, list_at(list, i), columns);
        if (value_failed(picked)) {
            return value_if(false, slice);
        }
        if (picked.type != TYPE_NONE) {
            list_push(slice.list, picked);
        }
    }
    return slice;
}

static const Builtin rows[] = {
    {{"all_members", 2, 2, "al"},
     builtin_all_members,
     BUILTIN_PLAIN,
     "(value, list) Every position at which the value occurs, in any case."},
    {{"is_member", 2, 3, "aai"},
     builtin_is_member,
     BUILTIN_PLAIN,
     "(value, collection, case_matters) As `in`, but case matters unless the flag is 0."},
    {{"listappend", 2, 3, "lai"},
     builtin_listappend,
     BUILTIN_EDITS,
     "(list, value, index) Adds after `index`, or at the end."},
    {{"listdelete", 2, 2, "li"},
     builtin_listdelete,
     BUILTIN_EDITS,
     "(list, index) Removes an element."},
    {{"listinsert", 2, 3, "lai"},
     builtin_listinsert,
     BUILTIN_EDITS,
     "(list, value, index) Adds before `index`, or at the start."},
    {{"listset", 3, 3, "lai"},
     builtin_listset,
     BUILTIN_EDITS,
     "(list, value, index) Replaces an element."},
    {{"reverse", 1, 1, "a"},
     builtin_reverse,
     BUILTIN_PLAIN,
     "(value) A list or a string, backwards."},
    {{"setadd", 2, 2, "la"},
     builtin_setadd,
     BUILTIN_EDITS,
     "(list, value) Adds the value unless it is there."},
    {{"setremove", 2, 2, "la"},
     builtin_setremove,
     BUILTIN_EDITS,
     "(list, value) Removes the value's first occurrence."},
    {{"slice", 1, 3, "laa"},
     builtin_slice,
     BUILTIN_PLAIN,
     "(list, index, default) From each element, what is at an index, 1 unless given, or at a list "
     "of them; or from each map, a string key's value. A map without it gives `default`, or "
     "nothing."},
};

FAMILY(lists, "Lists");

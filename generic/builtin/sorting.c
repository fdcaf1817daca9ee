/* sort(): a stable merge sort of positions, which the meter can stop. */
#include "builtin/families.h"

#include "builtin/code_points.h"
#include "value/list.h"
#include "value/map.h"
#include "value/memory.h"
#include "value/scan.h"
#include "vm/task.h"

typedef struct {
    const Characters characters;
    Tcl_Size at;
} Cursor;

static unsigned peek(const Cursor *cursor)
{
    return cursor->at < cursor->characters.length ? characters_at(&cursor->characters, cursor->at)
                                                  : 0;
}

static bool is_at_digit(const Cursor *cursor)
{
    return peek(cursor) - '0' < 10;
}

static void skip_spaces(Cursor *cursor)
{
    while (peek(cursor) < ASCII_COUNT && scan_is_space((char)peek(cursor))) {
        cursor->at++;
    }
}

/* The longer number is the greater, unless a leading zero makes the two compare as fractions. */
static int compare_numerals(Cursor *left, Cursor *right)
{
    const bool is_fraction = peek(left) == '0' || peek(right) == '0';
    int order = 0;
    for (; is_at_digit(left) && is_at_digit(right); left->at++, right->at++) {
        order = order != 0 ? order : (int)peek(left) - (int)peek(right);
    }
    const int longer = is_at_digit(left) - is_at_digit(right);
    return longer == 0 || (is_fraction && order != 0) ? order : longer;
}

static int compare_naturally(Tcl_Obj *left_text, Tcl_Obj *right_text)
{
    Cursor left = {text_characters(left_text), 0};
    Cursor right = {text_characters(right_text), 0};
    int order = 0;
    while (order == 0) {
        skip_spaces(&left);
        skip_spaces(&right);
        const bool has_left = left.at < left.characters.length;
        const bool has_right = right.at < right.characters.length;
        if (!has_left || !has_right) {
            return has_left - has_right;
        }
        if (is_at_digit(&left) && is_at_digit(&right)) {
            order = compare_numerals(&left, &right);
        } else {
            order = (int)code_points_upper(peek(&left)) - (int)code_points_upper(peek(&right));
            left.at++;
            right.at++;
        }
    }
    return order;
}

typedef struct {
    Meter *meter;
    const List *keys;
    bool is_natural;
} Sorter;

/* Whether one key must go before another. The work is left for the caller's next poll. */
static bool precedes(const Sorter *sorter, Tcl_Size first, Tcl_Size second)
{
    const Value left = list_at(sorter->keys, first);
    const Value right = list_at(sorter->keys, second);
    if (left.type != TYPE_STR) {
        /* The server has no order for booleans. */
        return left.type != TYPE_BOOL && map_compare_keys(left, right) < 0;
    }
    sorter->meter->credit -= ((int64_t)text_size(left.text) + text_size(right.text)) / 8;
    return (sorter->is_natural ? compare_naturally(left.text, right.text)
                               : text_compare(left.text, right.text, false)) < 0;
}

/* Merges each pair of neighbouring runs of `width` positions. */
static bool merge_runs(const Sorter *sorter, const Tcl_Size *from, Tcl_Size *into, Tcl_Size width)
{
    const Tcl_Size count = sorter->keys->length;
    for (Tcl_Size at = 0; at < count;) {
        const Tcl_Size middle = count - at < width ? count : at + width;
        const Tcl_Size end = count - middle < width ? count : middle + width;
        for (Tcl_Size left = at, right = middle; at < end; at++) {
            const bool takes_right =
                left == middle || (right < end && precedes(sorter, from[right], from[left]));
            into[at] = takes_right ? from[right++] : from[left++];
            if (!meter_spend(sorter->meter, 1)) {
                return false;
            }
        }
    }
    return true;
}

/* `room` holds two positions for each key. Gives the half with the result, or NULL with a fault. */
static const Tcl_Size *sort_positions(const Sorter *sorter, Tcl_Size *room)
{
    const Tcl_Size count = sorter->keys->length;
    Tcl_Size *from = room;
    Tcl_Size *into = room + count;
    for (Tcl_Size i = 0; i < count; i++) {
        from[i] = i;
    }
    for (Tcl_Size width = 1; width < count; width *= 2) {
        if (!merge_runs(sorter, from, into, width)) {
            return NULL;
        }
        Tcl_Size *const merged = into;
        into = from;
        from = merged;
    }
    return from;
}

static bool are_sortable(const List *keys)
{
    const Type type = list_at(keys, 0).type;
    for (Tcl_Size i = 1; i < keys->length; i++) {
        if (list_at(keys, i).type != type) {
            return false;
        }
    }
    return type != TYPE_LIST && type != TYPE_MAP && type != TYPE_WAIF && type != TYPE_ANON;
}

/* The server raises an error that comes back from a thread, and returns one that it finds itself.
 */
static Value refuse(const Call *call, ErrorCode code, const char *cause)
{
    return call->task->frame->refuses_threads ? value_err(code) : RAISE(call->meter, code, cause);
}

static Value builtin_sort(const Call *call)
{
    const List *const items = call->args[0].list;
    const List *const keys = call_flag(call, 1, false) ? call->args[1].list : items;
    const Tcl_Size count = items->length;
    if (keys->length != count) {
        return refuse(call, E_INVARG, "there must be as many keys as elements");
    }
    if (count == 0) {
        return value_retain(call->args[0]);
    }
    const size_t bytes = 2 * (size_t)count * sizeof(Tcl_Size);
    if (!meter_charge(call->meter, bytes)) {
        return VALUE_FAILED;
    }
    if (!are_sortable(keys)) {
        return refuse(call, E_TYPE, "the keys must be scalars of one type");
    }
    Tcl_Size *const room = malloc(bytes);
    if (room == NULL) {
        meter_out_of_memory(call->meter);
        return VALUE_FAILED;
    }
    const Sorter sorter = {call->meter, keys, call_flag(call, 2, false)};
    const Tcl_Size *const order = sort_positions(&sorter, room);
    const Value sorted = order == NULL ? VALUE_FAILED : list_new(call->meter, count);
    const bool is_reversed = call_flag(call, 3, false);
    for (Tcl_Size i = 0; i < count && !value_failed(sorted); i++) {
        list_push(sorted.list,
                  value_retain(list_at(items, order[is_reversed ? count - 1 - i : i])));
    }
    free(room);
    return sorted;
}

static const Builtin rows[] = {
    {{"sort", 1, 4, "llii"},
     builtin_sort,
     BUILTIN_PLAIN,
     "(list, keys, natural, reverse) Sorts by the keys or, if they are `{}`, by the elements; "
     "`natural` puts `x2` before `x11`. `E_TYPE` for keys of mixed "
     "types or collections, and `E_INVARG` for the wrong number of keys. After "
     "`set_thread_mode(0)` those are returned, and not raised."},
};

FAMILY(sorting, "Sorting");

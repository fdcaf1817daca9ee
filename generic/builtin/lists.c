/* Editing lists, and lists as sets. */
#include "builtin/families.h"

#include "value/compare.h"
#include "value/index.h"
#include "value/list.h"

/* Inserts after so many elements, or at the nearer end. */
static Value insert_after(const Call *call, int64_t count)
{
    const Tcl_Size length = call->args[0].list->length;
    const Tcl_Size index = count < 0 ? 0 : count > length ? length : (Tcl_Size)count;
    return call_edited(call,
                       list_insert(call->meter, call->args, index, value_retain(call->args[1])));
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
    const IndexPath path = {&call->args[2], 1, NULL};
    return call_edited(call, index_set(call->meter, call->args, path, call->args[1]));
}

static Value builtin_setadd(const Call *call)
{
    const Value found = compare_position(call->meter, call->args[1], call->args[0], false);
    return call_edited(call, !value_failed(found) &&
                                 (found.integer != 0 || list_append(call->meter, call->args,
                                                                    value_retain(call->args[1]))));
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

static const Builtin rows[] = {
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
    {{"setadd", 2, 2, "la"},
     builtin_setadd,
     BUILTIN_EDITS,
     "(list, value) Adds the value unless it is there."},
    {{"setremove", 2, 2, "la"},
     builtin_setremove,
     BUILTIN_EDITS,
     "(list, value) Removes the value's first occurrence."},
};

FAMILY(lists, "Lists");

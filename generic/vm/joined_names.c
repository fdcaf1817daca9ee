#include "vm/joined_names.h"

#include "value/small_text.h"

BORROWED Value joined_names_add(JoinedName *entry, Meter *meter, Tcl_Obj *left, Tcl_Obj *right)
{
    if (!text_is_ascii(left) || !text_is_ascii(right) ||
        !text_is_small(meter, (int64_t)left->length + right->length)) {
        return VALUE_NONE;
    }
    spares_store(meter->spares, &entry->name, text_join_small(meter, left, right));
    spares_store(meter->spares, &entry->left, text_from_obj(left));
    spares_store(meter->spares, &entry->right, text_from_obj(right));
    return entry->name;
}

void joined_names_free(JoinedNames *names)
{
    for (Tcl_Size i = 0; i < COUNT_OF(names->entries); i++) {
        value_release(names->entries[i].left);
        value_release(names->entries[i].right);
        value_release(names->entries[i].name);
    }
}

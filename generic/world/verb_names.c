#include "world/verb_names.h"

#include "value/text.h"

Value verb_names_take(const char **names)
{
    Tcl_Obj *const name = Tcl_NewObj();
    const char *at = *names + strspn(*names, " ");
    while (*at != ' ' && *at != '\0') {
        const size_t size = strcspn(at, "* ");
        Tcl_AppendToObj(name, at, (Tcl_Size)size);
        at += size + strspn(at + size, "*");
    }
    *names = at + strspn(at, " ");
    return text_from_obj(name);
}

Tcl_Obj *verb_names_new_label(Value names)
{
    const char *at = text_bytes(names.text);
    const bool is_starred = at[strspn(at, " ")] == '*';
    const Value first = verb_names_take(&at);
    Tcl_Obj *const label = Tcl_NewStringObj(
        is_starred && text_size(first.text) == 0 ? "*" : text_bytes(first.text), -1);
    value_release(first);
    return label;
}

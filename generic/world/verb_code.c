#include "world/verb_code.h"

#include "syntax/listing.h"
#include "value/excerpt.h"
#include "value/list.h"

Value verb_code_from_lines(Meter *meter, const List *lines)
{
    Builder out;
    builder_init(&out, meter);
    for (Tcl_Size i = 0; i < lines->length && !out.failed; i++) {
        const Value line = list_at(lines, i);
        if (line.type != TYPE_STR) {
            builder_discard(&out);
            return RAISE(meter, E_TYPE, "line %v of the code is %t", value_int(i + 1), line);
        }
        builder_add_text(&out, line.text);
        builder_add_c(&out, "\n");
    }
    return builder_finish(&out);
}

Value verb_code_to_lines(Meter *meter, Tcl_Obj *text)
{
    Value lines = list_of(0, NULL);
    bool added = true;
    for (const char *at = text_bytes(text); *at != '\0' && added;) {
        const size_t size = strcspn(at, "\n");
        added = meter_charge(meter, sizeof(Tcl_Obj) + size) &&
                list_append(meter, &lines, text_from_bytes(at, (Tcl_Size)size));
        at += size + (at[size] != '\0');
    }
    return value_if(added, lines);
}

static Value complaint(const Tree *tree, const Diagnostic *error, const char *message)
{
    /* The server finds the end on the line after the last. */
    const Tcl_Size offset = error->span.size == 0 ? (Tcl_Size)tree->source_size : error->span.start;
    Builder out;
    builder_init(&out, NULL);
    builder_add_c(&out, "Line ");
    builder_add_int(&out, excerpt_position(tree->source, offset).line);
    builder_add_c(&out, ":  ");
    builder_add_c(&out, message);
    return builder_finish(&out);
}

Value verb_code_complaints(const Tree *tree)
{
    ARRAY(Value) messages = {0};
    for (Tcl_Size i = 0; i < tree->errors.count; i++) {
        const Diagnostic *const error = &tree->errors.items[i];
        if (error->server_message.type == TYPE_STR) {
            ARRAY_PUSH(messages, complaint(tree, error, text_bytes(error->server_message.text)));
        }
        if (error->is_fatal) {
            ARRAY_PUSH(messages, complaint(tree, error, "syntax error"));
            break;
        }
    }
    const Value list = list_of(messages.count, messages.items);
    free(messages.items);
    return list;
}

void verb_code_install(World *world, ObjectId id, Tcl_Size index, Value source)
{
    Verb *const verb = verb_edit(world, id, index);
    /* Coverage and profiles tell verbs apart by their sources, so each has a copy of its own. */
    value_store(&verb->source, source.type == TYPE_STR ? text_from_bytes(text_bytes(source.text),
                                                                         text_size(source.text))
                                                       : source);
    verb->is_loaded = verb->predates_maps = verb->predates_floats = false;
    if (verb->original != NULL) {
        Tcl_DecrRefCount(verb->original);
        verb->original = NULL;
    }
    if (verb->file != NULL) {
        Tcl_DecrRefCount(verb->file);
        verb->file = NULL;
    }
}

Value verb_code_listing(Meter *meter, const World *world, const Verb *verb,
                        const Names *host_functions, bool is_fully_parenthesized, bool is_indented)
{
    Tree tree;
    Builder out;
    verb_parse(world, verb, &tree);
    if (tree.is_starved) {
        tree_free(&tree);
        meter_out_of_memory(meter);
        return VALUE_FAILED;
    }
    builder_init(&out, meter);
    if (tree.errors.count == 0) {
        Listing listing = {.tree = &tree,
                           .out = &out,
                           .is_fully_parenthesized = is_fully_parenthesized,
                           .is_indented = is_indented,
                           .host_functions = host_functions};
        listing_add(&listing, tree.statements);
    } else {
        builder_add_text(&out, verb->source.text);
    }
    tree_free(&tree);
    return builder_finish(&out);
}

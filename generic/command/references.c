#include "command/references.h"

#include "command/argument.h"
#include "inspect/references.h"
#include "syntax/parse.h"
#include "value/fields.h"
#include "value/text.h"
#include "world/verb.h"

static bool is_identifier(const char *text, Tcl_Size size)
{
    const Token token = lexer_next(text, 0);
    return token.kind == TOKEN_NAME && token.span.start == 0 && token.span.size == size;
}

/* The valid object that the first `size` bytes name as `#12` or `$name`, or NOTHING. */
static ObjectId object_before(World *world, const char *text, Tcl_Size size)
{
    const Value source = text_from_bytes(text, size);
    const ParseOptions options = {.functions = world->functions, .allows_final_expression = true};
    ObjectId id = NOTHING;
    Tree tree;
    parse_program(&tree, text_bytes(source.text), &options);
    if (tree.errors.count == 0 && tree.statements != NULL && tree.statements->value != NULL &&
        tree.statements->next == NULL) {
        use_known_object(world, &tree, tree.statements->value, &id);
    }
    tree_free(&tree);
    value_release(source);
    return world_is_valid(world, id) ? id : NOTHING;
}

/* Gives what is wrong with the text, or NULL. */
static const char *read_sought(World *world, const char *text, Sought *sought)
{
    static const char usage[] =
        "must be like $name, #12:verb, $thing.property, :verb, .property or function()";
    Tcl_Size size = (Tcl_Size)strlen(text);
    const Tcl_Size mark = (Tcl_Size)strcspn(text, ":.");
    const bool is_call = size > 2 && strcmp(text + size - 2, "()") == 0;
    Tcl_Size start = mark + 1;
    size -= is_call ? 2 : 0;
    if (mark >= size) {
        start = text[0] == '$';
        if (!is_identifier(text + start, size - start) || (start == 0 && !is_call)) {
            return usage;
        }
        sought->kind = start == 0 ? USE_FUNCTION : is_call ? USE_VERB : USE_PROPERTY;
        sought->is_dollar = start > 0;
        sought->object =
            start > 0 && world_is_valid(world, SYSTEM_OBJECT) ? SYSTEM_OBJECT : NOTHING;
    } else if (start == size || (mark > 0 && text[0] != '#' && text[0] != '$')) {
        return usage;
    } else {
        sought->kind = text[mark] == ':' ? USE_VERB : USE_PROPERTY;
        sought->object = object_before(world, text, mark);
        if (mark > 0 && sought->object == NOTHING) {
            return "there is no such object";
        }
    }
    sought->name = text_from_bytes(text + start, size - start);
    return NULL;
}

static Tcl_Obj *new_mentions(const Mentions *mentions)
{
    static const char *const keys[] = {"object", "verb", "line", "column", "certain"};
    Tcl_Obj *const list = Tcl_NewObj();
    Tcl_Obj *words[2 * COUNT_OF(keys)] = {NULL};
    for (Tcl_Size i = 0; i < mentions->count; i++) {
        const Mention *const mention = &mentions->items[i];
        Tcl_Obj *const values[] = {field_new_id(mention->object), mention->verb->names.text,
                                   Tcl_NewWideIntObj(mention->position.line),
                                   Tcl_NewWideIntObj(mention->position.column),
                                   Tcl_NewBooleanObj(mention->is_certain)};
        for (size_t j = 0; j < (size_t)COUNT_OF(keys); j++) {
            words[2 * j] = i == 0 ? Tcl_NewStringObj(keys[j], -1) : words[2 * j];
            words[2 * j + 1] = values[j];
        }
        Tcl_ListObjAppendElement(NULL, list, Tcl_NewListObj(COUNT_OF(words), words));
    }
    return list;
}

int references_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    Tcl_Interp *const interp = machine->runtime->interp;
    if (objc != skip + 1) {
        Tcl_WrongNumArgs(interp, skip, objv, "what");
        return TCL_ERROR;
    }
    const char *const text = text_bytes(objv[skip]);
    Sought sought = {.object = NOTHING, .name = VALUE_NONE};
    const char *const problem = read_sought(machine->world, text, &sought);
    if (problem != NULL) {
        return argument_refuse(interp, E_INVARG,
                               Tcl_ObjPrintf("cannot look for \"%s\": %s", text, problem));
    }
    Meter meter;
    meter_init(&meter, &machine->runtime->commons);
    Mentions mentions = {0};
    int status = TCL_OK;
    if (references_find(&meter, machine->world, &machine->host_names, &sought, &mentions)) {
        Tcl_SetObjResult(interp, new_mentions(&mentions));
    } else {
        status = fault_to_interp(&meter, interp);
    }
    free(mentions.items);
    value_release(sought.name);
    return status;
}

/* A set of files as a whole: its lifetime and its problem. */
#include "folder/parse.h"

#include "value/excerpt.h"

void def_set_init(DefSet *set, const Commons *commons)
{
    *set = (DefSet){.problem = VALUE_NONE};
    meter_init_unlimited(&set->meter, commons);
}

static void free_attributes(const DefAttributes *attributes)
{
    for (Tcl_Size i = 0; i < attributes->count; i++) {
        value_release(attributes->items[i].value.constant);
    }
    free(attributes->items);
}

static void free_block(const DefBlock *block)
{
    for (Tcl_Size i = 0; i < block->properties.count; i++) {
        value_release(block->properties.items[i].name);
        value_release(block->properties.items[i].value.constant);
        free_attributes(&block->properties.items[i].attributes);
    }
    for (Tcl_Size i = 0; i < block->verbs.count; i++) {
        value_release(block->verbs.items[i].names);
        free_attributes(&block->verbs.items[i].attributes);
    }
    value_release(block->id.constant);
    free_attributes(&block->attributes);
    free(block->properties.items);
    free(block->verbs.items);
}

static void free_file(DefFile *file)
{
    for (Tcl_Size i = 0; i < file->blocks.count; i++) {
        free_block(&file->blocks.items[i]);
    }
    free(file->blocks.items);
    free_attributes(&file->defines);
    value_release(file->path);
    value_release(file->text);
    free(file);
}

void def_set_free(DefSet *set)
{
    for (Tcl_Size i = 0; i < set->files.count; i++) {
        free_file(set->files.items[i]);
    }
    for (Tcl_Size i = 0; i < set->constants.count; i++) {
        value_release(set->constants.items[i].value);
    }
    for (Tcl_Size i = 0; i < set->warnings.count; i++) {
        value_release(set->warnings.items[i]);
    }
    free(set->files.items);
    free(set->constants.items);
    free(set->warnings.items);
    names_free(&set->constant_names);
    value_release(set->problem);
    fault_clear(&set->meter.fault);
}

bool def_fail(DefSet *set, const DefFile *file, Span span, const char *format, ...)
{
    if (set->problem.type == TYPE_NONE) {
        va_list arguments;
        va_start(arguments, format);
        set->problem = job_format(format, arguments);
        va_end(arguments);
        set->problem_file = file;
        set->problem_span = span;
    }
    return false;
}

static Position problem_position(const DefSet *set)
{
    return excerpt_position(text_bytes(set->problem_file->text.text), set->problem_span.start);
}

Value def_problem(const DefSet *set)
{
    if (set->problem_file == NULL) {
        return value_retain(set->problem);
    }
    const Position position = problem_position(set);
    return text_from_obj(Tcl_ObjPrintf("%s:%ld:%ld: %s", text_bytes(set->problem_file->path.text),
                                       (long)position.line, (long)position.column,
                                       text_bytes(set->problem.text)));
}

int def_to_interp(const DefSet *set, Tcl_Interp *interp)
{
    const Value problem = def_problem(set);
    Builder out;
    builder_init(&out, NULL);
    builder_add_text(&out, problem.text);
    value_release(problem);
    if (set->problem_file == NULL) {
        Tcl_SetErrorCode(interp, "MOO", "FILE", (char *)NULL);
    } else {
        const Position position = problem_position(set);
        excerpt_add(&out, text_bytes(set->problem_file->text.text), set->problem_span.start);
        Tcl_SetObjErrorCode(interp, Tcl_ObjPrintf("MOO SYNTAX %ld %ld", (long)position.line,
                                                  (long)position.column));
    }
    const Value message = builder_finish(&out);
    Tcl_SetObjResult(interp, message.text);
    value_release(message);
    return TCL_ERROR;
}

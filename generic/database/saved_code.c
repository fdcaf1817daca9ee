#include "database/saved_code.h"

#include "database/lambda_syntax.h"
#include "database/old_names.h"
#include "syntax/listing.h"
#include "syntax/parse.h"
#include "syntax/server_limits.h"
#include "value/excerpt.h"

/* False, having failed the writer, if memory is short. The tree must be freed either way. */
static bool parse(LineWriter *writer, Value source, bool obeys_servers, Tree *tree)
{
    const ParseOptions options = {.functions = writer->world->functions,
                                  .allows_any_function = true,
                                  .obeys_servers = obeys_servers,
                                  .is_stored = true};
    parse_program(tree, text_bytes(source.text), &options);
    return !tree->is_starved || line_writer_fail(writer, "cannot be listed, for lack of memory");
}

/* Spares most verbs a parse: a listing that is too wide or too deep has many commas or lines. */
static bool may_exceed_servers(Value source)
{
    int separators = 0;
    for (const char *at = strpbrk(text_bytes(source.text), ",\n");
         at != NULL && separators < SERVER_MOST_TARGETS; at = strpbrk(at + 1, ",\n")) {
        separators++;
    }
    return separators == SERVER_MOST_TARGETS;
}

/* Why the servers refuse source that compiles here; else TYPE_NONE. */
static Value objection_to(LineWriter *writer, Value source)
{
    Value objection = VALUE_NONE;
    Tree tree;
    if (parse(writer, source, true, &tree) && tree.errors.count > 0) {
        const Diagnostic *const error = &tree.errors.items[0];
        objection = text_from_obj(Tcl_ObjPrintf(
            "line %ld: %s", (long)excerpt_position(tree.source, error->span.start).line,
            text_bytes(error->message.text)));
        tree_free(&tree);
        if (!parse(writer, source, false, &tree) || tree.errors.count > 0) {
            value_store(&objection, VALUE_NONE);
        }
    }
    tree_free(&tree);
    return objection;
}

/* Source that does not parse is let through. */
static void check_for_lambda(LineWriter *writer, Value source, const List *variables)
{
    Tree tree;
    if (parse(writer, source, false, &tree) && tree.errors.count == 0) {
        lambda_syntax_check(writer, &tree, variables);
    }
    tree_free(&tree);
}

/* As the servers list it for a database, except where that would change what it means. */
static Value new_listing(Meter *meter, const World *world, const Verb *verb)
{
    Tree tree;
    Builder out;
    builder_init(&out, meter);
    verb_parse(world, verb, &tree);
    if (tree.errors.count == 0) {
        Listing listing = {
            .tree = &tree, .out = &out, .is_fully_parenthesized = true, .is_faithful = true};
        listing_add(&listing, tree.statements);
    } else {
        builder_add_text(&out, verb->source.text);
    }
    const bool has_room = !tree.is_starved;
    tree_free(&tree);
    return value_if(has_room, builder_finish(&out));
}

/* A folder may have brought LambdaMOO's code in other than a database's layout. */
static Value new_text(Meter *meter, const LineWriter *writer, const Verb *verb)
{
    Verb listed = *verb;
    listed.source =
        verb->is_loaded ? value_retain(verb->source) : new_listing(meter, writer->world, verb);
    const Value text = value_failed(listed.source)
                           ? VALUE_FAILED
                           : old_names_text(meter, writer->world, &listed, writer->format);
    value_release(listed.source);
    return text;
}

Value saved_code_of_verb(LineWriter *writer, const Verb *verb)
{
    Meter meter;
    meter_init_unlimited(&meter, writer->world->commons);
    const Value source = new_text(&meter, writer, verb);
    fault_clear(&meter.fault);
    if (value_failed(source)) {
        line_writer_fail(writer, "cannot be listed, for lack of memory");
        return source;
    }
    if (writer->format != FORMAT_TOAST && !verb->predates_maps) {
        check_for_lambda(writer, source, NULL);
    }
    /* Only a database can have brought such a verb, and it is given back as it came. */
    const Value objection =
        verb->is_loaded && may_exceed_servers(source) ? objection_to(writer, source) : VALUE_NONE;
    if (objection.type == TYPE_STR) {
        job_warn(writer->job, "the servers will not load #%" PRId64 ":%s: %s",
                 writer->subject.number, text_bytes(verb->names.text), text_bytes(objection.text));
    }
    value_release(objection);
    return source;
}

void saved_code_check_fork(LineWriter *writer, const List *task)
{
    const Value *const fields = task->items;
    const bool predates_maps =
        task->length > FORK_RESIDUE &&
        value_is_true(fields[FORK_RESIDUE].list->items[RESIDUE_PREDATES_MAPS]);
    if (writer->format != FORMAT_TOAST && !predates_maps) {
        check_for_lambda(writer, fields[FORK_SOURCE], fields[FORK_VARIABLES].list);
    }
    const Value objection = objection_to(writer, fields[FORK_SOURCE]);
    if (objection.type == TYPE_STR) {
        line_writer_fail(writer, "has code that the servers would not load: %s",
                         text_bytes(objection.text));
    }
    value_release(objection);
}

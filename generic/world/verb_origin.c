#include "world/verb_origin.h"

#include "syntax/listing.h"
#include "value/excerpt.h"

void verb_set_origin(Verb *verb, Value path, Tcl_Size line)
{
    Tcl_IncrRefCount(path.text);
    if (verb->file != NULL) {
        Tcl_DecrRefCount(verb->file);
    }
    verb->file = path.text;
    verb->file_line = line;
}

Tcl_Size verb_file_line(const Verb *verb, Tcl_Size offset)
{
    return verb->file_line - 1 + excerpt_position(text_bytes(verb->source.text), offset).line;
}

typedef struct {
    Listing listing;
    LineMap map;
    Tcl_Size offset, line; /* how far the source has been counted */
} Mapper;

static void note_line(Listing *listing, Span token, int depth)
{
    (void)depth;
    Mapper *const mapper = (Mapper *)listing;
    for (; mapper->offset < token.start; mapper->offset++) {
        mapper->line += listing->tree->source[mapper->offset] == '\n';
    }
    ARRAY_PUSH(mapper->map, mapper->line);
}

LineMap verb_file_lines(const World *world, const Verb *verb)
{
    if (!verb_has_origin(verb)) {
        return (LineMap){0};
    }
    Tree tree;
    Meter meter;
    Builder out;
    verb_parse(world, verb, &tree);
    meter_init_unlimited(&meter, world->commons);
    builder_init(&out, &meter);
    Mapper mapper = {.listing = {.tree = &tree, .out = &out, .before_line = note_line},
                     .line = verb->file_line};
    if (tree.errors.count == 0) {
        listing_add(&mapper.listing, tree.statements);
    }
    builder_discard(&out);
    fault_clear(&meter.fault);
    tree_free(&tree);
    return mapper.map;
}

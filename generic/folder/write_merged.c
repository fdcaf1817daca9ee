#include "folder/write_merged.h"

#include "folder/read_members.h"
#include "value/waif.h"
#include "world/anonymous.h"
#include "world/property.h"

enum {
    NO_MEMBER = -1
};

typedef enum {
    LIKE_IN_TEXT,
    LIKE_IN_NAME,
    LIKE_IN_CODE
} Likeness;

typedef struct {
    Member member; /* in its usual text: empty if it says nothing, and TYPE_FAILED if it is wrong */
    Span span;
    Tcl_Size lead, tail; /* where the comments before it begin, and where one on its line ends */
    Span body;           /* of a verb whose code is there; else empty */
    Tcl_Size next_alike;
    bool is_taken;
} OldMember;

typedef struct {
    Speller *speller;
    const Block *block;
    DefSource source;
    ARRAY(OldMember) old;
    Tcl_Size *matches; /* for each of the block's members, its place in `old` */
    Tcl_Size heading_end, heading_tail;
} Merger;

static const char *const keywords[] = {
    [DEF_OBJECT] = "object", [DEF_WAIF] = "waif", [DEF_WORLD] = "world"};

static Tcl_Size end_of(Span span)
{
    return span.start + span.size;
}

static void note(Merger *merger, MemberKind kind, TAKEN Value name, TAKEN Value text, Span span)
{
    ARRAY_PUSH(merger->old, ((OldMember){.member = {kind, name, text}, .span = span}));
}

static void note_attribute(Merger *merger, const DefAttribute *attribute)
{
    const DefSource *const source = &merger->source;
    const Value name =
        text_from_bytes(def_bytes(source->file, attribute->name), attribute->name.size);
    Tcl_SetObjLength(name.text, Tcl_UtfToLower(name.text->bytes));
    const Value value = def_value(source->set, source->file, &attribute->value, source->resolver);
    const bool is_usual = (value.type == TYPE_BOOL && value.integer == 0) ||
                          (value.type == TYPE_OBJ && value.integer == NOTHING &&
                           read_is_among(source->file, attribute->name, "parent location "));
    note(merger, MEMBER_ATTRIBUTE, name,
         value_failed(value) ? value
         : is_usual          ? text_from_c("")
                             : spell_attribute(merger->speller, text_bytes(name.text), value),
         attribute->span);
    value_release(value);
}

static Value usual_override(const Merger *merger, const DefProperty *property)
{
    World *const world = merger->speller->world;
    const Object *const object = world_object_of(world, merger->block->self);
    const char *const name = text_bytes(property->name.text);
    PropertySlot inherited = {value_mark(TYPE_CLEAR), NOTHING, 0};
    bool hides = false;
    if (object != NULL) {
        const Layout *const layout = layout_of(world, object->id);
        const Tcl_Size index = layout_find(layout, name, text_size(property->name.text));
        if (index == NO_PROPERTY || layout->entries[index].definer == object->id) {
            return VALUE_FAILED;
        }
        inherited = property_inherited_slot(world, object, index);
        hides = schema_hidden_slot(layout, index) != NO_PROPERTY;
    }
    PropertySlot slot = inherited;
    const Value text = read_slot(world, &merger->source, property, &slot)
                           ? spell_override(merger->speller, name, &slot, hides ? NULL : &inherited)
                           : VALUE_FAILED;
    value_release(slot.value);
    return text;
}

static ObjectId owner_of(const Merger *merger)
{
    const Object *const object = world_object_of(merger->speller->world, merger->block->self);
    return object == NULL ? NOTHING : object->owner;
}

static Value usual_property(const Merger *merger, const DefProperty *property)
{
    World *const world = merger->speller->world;
    PropertySlot slot = {value_int(0), slot_owner_code(world, owner_of(merger)),
                         USUAL_PROPERTY_FLAGS};
    const Value text = read_slot(world, &merger->source, property, &slot)
                           ? spell_property(merger->speller, property->name, &slot)
                           : VALUE_FAILED;
    value_release(slot.value);
    return text;
}

static Value usual_verb(const Merger *merger, const DefVerb *written)
{
    Verb *const verb = memory_new(sizeof *verb);
    *verb = (Verb){.references = 1,
                   .owner = owner_of(merger),
                   .names = value_retain(written->names),
                   .source = VALUE_NONE};
    const Value text = read_verb(&merger->source, written, merger->speller->world, verb)
                           ? spell_verb(merger->speller, verb)
                           : VALUE_FAILED;
    verb_release(verb);
    return text;
}

static int compare_places(const void *left, const void *right)
{
    return ((const OldMember *)left)->span.start < ((const OldMember *)right)->span.start ? -1 : 1;
}

static Tcl_Size tail_after(const char *text, Tcl_Size end)
{
    const Tcl_Size comment = end + (Tcl_Size)strspn(text + end, " \t");
    return text[comment] == '\n' || strncmp(text + comment, "//", 2) == 0
               ? end + (Tcl_Size)strcspn(text + end, "\n")
               : end;
}

static void note_old_members(Merger *merger)
{
    const DefBlock *const old = merger->block->old_block;
    for (Tcl_Size i = 0; i < old->attributes.count; i++) {
        note_attribute(merger, &old->attributes.items[i]);
    }
    for (Tcl_Size i = 0; i < old->properties.count; i++) {
        const DefProperty *const property = &old->properties.items[i];
        const bool is_override = property->is_override;
        note(merger, is_override ? MEMBER_OVERRIDE : MEMBER_PROPERTY, value_retain(property->name),
             is_override ? usual_override(merger, property) : usual_property(merger, property),
             property->span);
    }
    for (Tcl_Size i = 0; i < old->verbs.count; i++) {
        const DefVerb *const verb = &old->verbs.items[i];
        note(merger, MEMBER_VERB, value_retain(verb->names), usual_verb(merger, verb), verb->span);
        if (def_attribute(merger->source.file, &verb->attributes, "code") == NULL) {
            merger->old.items[merger->old.count - 1].body = verb->body;
        }
    }
    if (merger->old.count > 1) {
        qsort(merger->old.items, (size_t)merger->old.count, sizeof(OldMember), compare_places);
    }
    const char *const text = text_bytes(merger->source.file->text.text);
    merger->heading_end = old->kind == DEF_WORLD
                              ? old->span.start + (Tcl_Size)strlen(keywords[DEF_WORLD])
                              : end_of(old->id.span);
    merger->heading_tail = tail_after(text, merger->heading_end);
    for (Tcl_Size i = 0; i < merger->old.count; i++) {
        OldMember *const member = &merger->old.items[i];
        member->lead = i == 0 ? merger->heading_tail : member[-1].tail;
        member->tail = tail_after(text, end_of(member->span));
    }
}

/* What follows the header of a verb that has a body; else NULL. */
static const char *code_of(const Member *member)
{
    const char *const code = member->kind == MEMBER_VERB && !value_failed(member->text)
                                 ? strchr(text_bytes(member->text.text), '\n')
                                 : NULL;
    return code != NULL && code[-1] != '{' && strcmp(code, "\n  endverb") != 0 ? code : NULL;
}

/* NULL if the member has nothing to be compared in that way. */
static Tcl_HashEntry *entry_for(Tcl_HashTable tables[], const Member *member, Likeness likeness)
{
    const char *const key = likeness == LIKE_IN_NAME     ? text_bytes(member->name.text)
                            : likeness == LIKE_IN_CODE   ? code_of(member)
                            : value_failed(member->text) ? NULL
                                                         : text_bytes(member->text.text);
    int is_new = 0;
    Tcl_HashEntry *const entry =
        key == NULL ? NULL : Tcl_CreateHashEntry(&tables[member->kind], key, &is_new);
    if (is_new) {
        Tcl_SetHashValue(entry, (intptr_t)NO_MEMBER);
    }
    return entry;
}

/* Pairs the members that have no match yet with old ones that are like them. */
static void match(const Merger *merger, Likeness likeness)
{
    Tcl_HashTable tables[MEMBER_KINDS];
    for (int kind = 0; kind < MEMBER_KINDS; kind++) {
        Tcl_InitHashTable(&tables[kind], TCL_STRING_KEYS);
    }
    for (Tcl_Size i = merger->old.count - 1; i >= 0; i--) {
        OldMember *const old = &merger->old.items[i];
        Tcl_HashEntry *const entry = entry_for(tables, &old->member, likeness);
        if (!old->is_taken && entry != NULL) {
            old->next_alike = (Tcl_Size)(intptr_t)Tcl_GetHashValue(entry);
            Tcl_SetHashValue(entry, (intptr_t)i);
        }
    }
    for (Tcl_Size i = 0; i < merger->block->members.count && merger->old.count > 0; i++) {
        Tcl_HashEntry *const entry = entry_for(tables, &merger->block->members.items[i], likeness);
        const Tcl_Size found =
            entry == NULL ? NO_MEMBER : (Tcl_Size)(intptr_t)Tcl_GetHashValue(entry);
        if (merger->matches[i] == NO_MEMBER && found != NO_MEMBER) {
            merger->matches[i] = found;
            merger->old.items[found].is_taken = true;
            Tcl_SetHashValue(entry, (intptr_t)merger->old.items[found].next_alike);
        }
    }
    for (int kind = 0; kind < MEMBER_KINDS; kind++) {
        Tcl_DeleteHashTable(&tables[kind]);
    }
}

/* Only after the match by text. Overrides have an order only if two have one name. */
static bool has_same_members(const Merger *merger)
{
    const Block *const block = merger->block;
    const Value self = block->self;
    World *const world = merger->speller->world;
    const Object *const shaper = self.type == TYPE_WAIF ? world_object(world, self.waif->class_)
                                                        : world_object_of(world, self);
    const bool hides = shaper != NULL && layout_of(world, shaper->id)->hides;
    bool is_same = true;
    for (Tcl_Size i = 0; is_same && i < block->members.count; i++) {
        const MemberKind kind = block->members.items[i].kind;
        const bool is_ordered = kind != MEMBER_ATTRIBUTE && (kind != MEMBER_OVERRIDE || hides);
        is_same = merger->matches[i] != NO_MEMBER &&
                  (!is_ordered || i == 0 || block->members.items[i - 1].kind != kind ||
                   merger->matches[i - 1] < merger->matches[i]);
    }
    for (Tcl_Size i = 0; is_same && i < merger->old.count; i++) {
        const Value text = merger->old.items[i].member.text;
        is_same =
            merger->old.items[i].is_taken || (!value_failed(text) && text_size(text.text) == 0);
    }
    return is_same;
}

static void add_old(const Merger *merger, Builder *out, Tcl_Size start, Tcl_Size end)
{
    builder_add(out, def_bytes(merger->source.file, (Span){start, 0}), end - start);
}

/* What came before may now be another member, which must have its line to itself. */
static void add_old_gap(const Merger *merger, Builder *out, Tcl_Size start, Tcl_Size end)
{
    builder_add_c(out, *def_bytes(merger->source.file, (Span){start, 0}) == '\n' ? "" : "\n");
    add_old(merger, out, start, end);
}

static void add_new_member(Builder *out, const Block *block, Tcl_Size index)
{
    const Member *const member = &block->members.items[index];
    const bool is_apart =
        index > 0 && (member->kind == MEMBER_VERB || member[-1].kind != member->kind);
    builder_add_c(out, is_apart ? "\n\n  " : "\n  ");
    builder_add_text(out, member->text.text);
}

static void add_members(const Merger *merger, Builder *out)
{
    for (Tcl_Size i = 0; i < merger->block->members.count; i++) {
        if (merger->old.items == NULL || merger->matches[i] == NO_MEMBER) {
            add_new_member(out, merger->block, i);
            continue;
        }
        const Member *const member = &merger->block->members.items[i];
        const OldMember *const old = &merger->old.items[merger->matches[i]];
        const char *const code = code_of(member);
        const char *const old_code = code_of(&old->member);
        add_old_gap(merger, out, old->lead, old->span.start);
        if (!value_failed(old->member.text) &&
            text_compare(old->member.text.text, member->text.text, true) == 0) {
            add_old(merger, out, old->span.start, end_of(old->span));
        } else if (old->body.size > 0 && code != NULL && old_code != NULL &&
                   strcmp(code, old_code) == 0) {
            const char *const header = text_bytes(member->text.text);
            builder_add(out, header, (Tcl_Size)(code + 1 - header));
            add_old(merger, out, old->body.start, end_of(old->span));
        } else {
            builder_add_text(out, member->text.text);
        }
        add_old(merger, out, end_of(old->span), old->tail);
    }
}

static void add_heading(Speller *speller, Builder *out, const Block *block)
{
    builder_add_c(out, keywords[block->kind]);
    if (block->kind != DEF_WORLD) {
        builder_add_c(out, " ");
        spell_value(speller, out, block->self);
    }
}

/* A person's own file keeps its way of naming the object, as long as that holds. */
static bool keeps_heading(const Merger *merger)
{
    const DefSource *const source = &merger->source;
    const Block *const block = merger->block;
    if (block->self.type != TYPE_OBJ || block->old_file->is_ours) {
        return false;
    }
    const Value id = def_value(source->set, source->file, &block->old_block->id, source->resolver);
    value_release(id);
    return id.type == TYPE_OBJ && id.integer == block->self.integer;
}

static void merge(Merger *merger, Builder *out)
{
    const Block *const block = merger->block;
    const Span span = block->old_block->span;
    note_old_members(merger);
    for (Tcl_Size i = 0; i < block->members.count; i++) {
        merger->matches[i] = NO_MEMBER;
    }
    match(merger, LIKE_IN_TEXT);
    if (keeps_heading(merger)) {
        add_old(merger, out, span.start, merger->heading_end);
    } else {
        add_heading(merger->speller, out, block);
    }
    if (has_same_members(merger)) {
        add_old(merger, out, merger->heading_end, end_of(span));
        return;
    }
    match(merger, LIKE_IN_NAME);
    match(merger, LIKE_IN_CODE);
    add_old(merger, out, merger->heading_end, merger->heading_tail);
    add_members(merger, out);
    const Tcl_Size count = merger->old.count;
    add_old_gap(merger, out, count == 0 ? merger->heading_tail : merger->old.items[count - 1].tail,
                end_of(span));
}

/* Most blocks are just as the last export left them, and then no verb need be parsed again. */
static bool is_as_old(const Block *block, const Builder *out, Tcl_Size start)
{
    const Span span = block->old_block->span;
    const DefFile *const file = block->old_file->parsed;
    return out->failed ||
           (out->size - start == span.size &&
            memcmp(out->bytes + start, def_bytes(file, span), (size_t)span.size) == 0);
}

void write_block(Speller *speller, Builder *out, const Block *block)
{
    const Tcl_Size start = out->size;
    add_heading(speller, out, block);
    for (Tcl_Size i = 0; i < block->members.count; i++) {
        add_new_member(out, block, i);
    }
    builder_add_c(out, "\nend");
    builder_add_c(out, keywords[block->kind]);
    if (block->old_block == NULL || is_as_old(block, out, start)) {
        return;
    }
    out->size = start;
    const DefResolver resolver = {speller_resolve, speller};
    Merger merger = {.speller = speller,
                     .block = block,
                     .source = {&block->old_file->set, block->old_file->parsed, &resolver},
                     .matches = memory_new((size_t)block->members.count * sizeof(Tcl_Size))};
    merge(&merger, out);
    for (Tcl_Size i = 0; i < merger.old.count; i++) {
        value_release(merger.old.items[i].member.name);
        value_release(merger.old.items[i].member.text);
    }
    free(merger.old.items);
    free(merger.matches);
}

#include "folder/write_members.h"

#include "database/formats.h"
#include "folder/parse_code.h"
#include "syntax/listing.h"
#include "syntax/rename.h"
#include "world/preposition.h"
#include "world/slot_owner.h"
#include "world/verb_code.h"

static void begin(Speller *speller, Builder *out, const char *word)
{
    builder_init(out, &speller->meter);
    builder_add_c(out, word);
}

Value spell_attribute(Speller *speller, const char *name, Value value)
{
    Builder out;
    begin(speller, &out, name);
    builder_add_c(&out, ": ");
    spell_value(speller, &out, value);
    return speller_finish(speller, &out);
}

static void add_flags(Builder *out, const char *letters, unsigned flags)
{
    builder_add_c(out, " flags: \"");
    for (; *letters != '\0'; letters++, flags >>= 1) {
        builder_add(out, letters, (Tcl_Size)(flags & 1));
    }
    builder_add_c(out, "\"");
}

static Value spell_slot(Speller *speller, const char *word, const char *name,
                        const PropertySlot *slot, bool states_permissions)
{
    Builder out;
    begin(speller, &out, word);
    spell_name(&out, name);
    if (states_permissions) {
        builder_add_c(&out, " (owner: ");
        spell_value(speller, &out, value_obj(slot_owner(speller->world, slot)));
        builder_add_c(&out, ",");
        add_flags(&out, PROPERTY_LETTERS, slot->flags);
        builder_add_c(&out, ")");
    }
    if (slot->value.type != TYPE_CLEAR) {
        builder_add_c(&out, " = ");
        spell_value(speller, &out, slot->value);
    }
    builder_add_c(&out, ";");
    return speller_finish(speller, &out);
}

Value spell_property(Speller *speller, Value name, const PropertySlot *slot)
{
    return spell_slot(speller, "property ", text_bytes(name.text), slot, true);
}

Value spell_override(Speller *speller, const char *name, const PropertySlot *slot,
                     const PropertySlot *inherited)
{
    const bool differs = inherited == NULL || slot->owner_code != inherited->owner_code ||
                         slot->flags != inherited->flags;
    return differs || slot->value.type != TYPE_CLEAR
               ? spell_slot(speller, "override ", name, slot, differs)
               : value_retain(speller->world->commons->empty_string);
}

/* The first of its spellings that is one word, if it has any such. */
static void add_preposition(Builder *out, int preposition)
{
    const char *at = preposition_name(preposition);
    while (at[strcspn(at, " /")] == ' ' && strchr(at, '/') != NULL) {
        at = strchr(at, '/') + 1;
    }
    builder_add(out, at, (Tcl_Size)strcspn(at, "/"));
}

/* Whether it uses as a variable a word that has since gained a meaning. */
static bool has_old_words(const Verb *verb)
{
    const char *const source = text_bytes(verb->source.text);
    const WordSet words = WORDS_OF_TOAST | (verb->predates_floats ? WORDS_OF_FLOATS : 0);
    TokenKind before = TOKEN_END;
    for (Token token = lexer_next(source, 0); token.kind != TOKEN_END;
         token = lexer_next(source, token.span.start + token.span.size)) {
        if (before != TOKEN_DOT && before != TOKEN_COLON && before != TOKEN_DOLLAR &&
            (rename_word(source + token.span.start, token.span.size) & words) != 0) {
            return true;
        }
        before = token.kind;
    }
    return false;
}

/* As verb_code() or else as a database has it; TYPE_NONE if it does not compile. */
static Value new_listing(Speller *speller, const Verb *verb, bool is_for_body)
{
    Tree tree;
    Value listing = VALUE_NONE;
    verb_parse(speller->world, verb, &tree);
    if (tree.is_starved) {
        job_fail(speller->job, 0, "there is not enough memory");
    } else if (tree.errors.count == 0) {
        Builder out;
        builder_init(&out, &speller->meter);
        listing_add(&(Listing){.tree = &tree,
                               .out = &out,
                               .is_indented = is_for_body,
                               .is_fully_parenthesized = !is_for_body,
                               .is_faithful = true},
                    tree.statements);
        listing = speller_finish(speller, &out);
    }
    tree_free(&tree);
    return listing;
}

/* A reader takes a few words, such as TYPE_STR, for mooR's, and text has no place for a NUL. */
static bool is_read_back(Value listing, const char *body, Tcl_Size size)
{
    DefCode code = def_code(body, size);
    const bool is_same = code.source.type == TYPE_STR &&
                         strcmp(text_bytes(code.source.text), text_bytes(listing.text)) == 0;
    def_code_free(&code);
    return is_same && spell_is_plain(text_bytes(listing.text));
}

/* False, having added nothing, if a body cannot hold the listing. */
static bool add_body(Builder *out, Value listing)
{
    const Tcl_Size start = out->size;
    builder_add_c(out, "\n");
    for (const char *at = text_bytes(listing.text); *at != '\0';) {
        const Tcl_Size size = (Tcl_Size)strcspn(at, "\n") + 1;
        builder_add_c(out, "    ");
        builder_add(out, at, size);
        at += size;
    }
    if (!out->failed && !is_read_back(listing, out->bytes + start + 1, out->size - start - 1)) {
        out->size = start;
        return false;
    }
    return true;
}

static void add_exact_code(Speller *speller, Builder *out, Value source)
{
    const Value lines = verb_code_to_lines(&speller->meter, source.text);
    if (value_failed(lines)) {
        job_fail(speller->job, 0, "there is not enough memory");
        return;
    }
    builder_add_c(out, " code: ");
    spell_value(speller, out, lines);
    builder_add_c(out, "\n");
    value_release(lines);
}

static void add_code(Speller *speller, Builder *out, const Verb *verb)
{
    const bool keeps_original = verb->original != NULL && speller->world->format == FORMAT_LAMBDA;
    const Value listing = keeps_original ? VALUE_NONE : new_listing(speller, verb, true);
    if (verb->predates_maps && (listing.type == TYPE_NONE || has_old_words(verb))) {
        builder_add_c(out, " syntax: ");
        builder_add_int(out, verb->predates_floats ? FORMAT_WITH_FLOATS - 1 : FORMAT_LAMBDA);
    }
    if (listing.type == TYPE_NONE) {
        add_exact_code(speller, out, keeps_original ? text_borrow(verb->original) : verb->source);
    } else if (!add_body(out, listing)) {
        const Value stored = new_listing(speller, verb, false);
        add_exact_code(speller, out, stored.type == TYPE_STR ? stored : listing);
        value_release(stored);
    }
    value_release(listing);
}

Value spell_verb(Speller *speller, const Verb *verb)
{
    Builder out;
    begin(speller, &out, "verb ");
    spell_name(&out, text_bytes(verb->names.text));
    builder_add_c(&out, " (");
    builder_add_c(&out, specifier_name(verb->direct));
    builder_add_c(&out, " ");
    add_preposition(&out, verb->preposition);
    builder_add_c(&out, " ");
    builder_add_c(&out, specifier_name(verb->indirect));
    builder_add_c(&out, ") owner: ");
    spell_value(speller, &out, value_obj(verb->owner));
    add_flags(&out, VERB_LETTERS, verb->flags);
    if (verb->source.type == TYPE_STR) {
        add_code(speller, &out, verb);
    } else {
        builder_add_c(&out, " programmed: false\n");
    }
    builder_add_c(&out, "  endverb");
    return speller_finish(speller, &out);
}

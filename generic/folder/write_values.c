#include "folder/write_values.h"

#include "database/encoding.h"
#include "database/written_size.h"
#include "value/map.h"
#include "value/print.h"
#include "value/waif.h"
#include "value/walk.h"
#include "world/anonymous.h"

#include <stdio.h>

enum {
    LINE_WIDTH = 100,
    /* Deeper lists stay on one line, or their indentation would grow with the square. */
    MOST_BROKEN_DEPTH = 24,
    LABEL_BYTES = 64
};

void speller_init(Speller *speller, DbJob *job, World *world, const OldFolder *old)
{
    *speller = (Speller){.job = job, .world = world, .holder = NOTHING};
    meter_init_unlimited(&speller->meter, world->commons);
    constants_init(&speller->constants, world, old);
    Tcl_InitHashTable(&speller->by_serial, (int)(sizeof(int64_t) / sizeof(int)));
}

void speller_free(Speller *speller)
{
    fault_clear(&speller->meter.fault);
    constants_free(&speller->constants);
    names_free(&speller->labels);
    free(speller->labelled.items);
    Tcl_DeleteHashTable(&speller->by_serial);
}

Value speller_resolve(void *data, DefNameKind kind, const DefFile *file, Span span)
{
    const Speller *const speller = data;
    if (def_is_word(file, span, INVALID_LABEL)) {
        return anonymous_new_invalid(speller->world);
    }
    const bool is_name = kind == DEF_NAME;
    const Tcl_Size number = names_find(is_name ? &speller->constants.names : &speller->labels,
                                       def_bytes(file, span), span.size);
    const ValueArray *const values = is_name ? &speller->constants.values : &speller->labelled;
    return number == NAME_ABSENT ? VALUE_NONE : value_retain(values->items[number]);
}

static void fail_for_size(Speller *speller)
{
    job_fail(speller->job, 0, "%s%s has a value that would take more than %d bytes to write",
             speller->holder == NOTHING ? "a task" : "#",
             speller->holder == NOTHING ? "" : print_digits(speller->holder).text, MOST_TEXT_BYTES);
}

Value speller_finish(Speller *speller, Builder *out)
{
    const Value text = builder_finish(out);
    if (!value_failed(text) && text_size(text.text) <= MOST_TEXT_BYTES) {
        return text;
    }
    value_release(text);
    fault_clear(&speller->meter.fault);
    fail_for_size(speller);
    return text_from_c("");
}

/* Half of a surrogate pair, in the three bytes that Tcl gives it; else 0. */
static unsigned half_at(const char *text)
{
    const unsigned char *const bytes = (const unsigned char *)text;
    return bytes[0] == 0xED && bytes[1] >= 0xA0 && bytes[2] != 0
               ? 0xD000U | (bytes[1] & 0x3FU) << 6 | (bytes[2] & 0x3FU)
               : 0;
}

/* How many bytes can be written as they are, before one that needs an escape. */
static Tcl_Size plain_run(const char *text, bool stops_at_quotes)
{
    for (const char *at = text;; at++) {
        const unsigned char byte = (unsigned char)*at;
        if (half_at(at) >> 10 == 0x36 && half_at(at + 3) >> 10 == 0x37) {
            at += 5;
        } else if (byte < ' ' || byte == 0x7F || byte == 0xC0 || half_at(at) != 0 ||
                   (stops_at_quotes && (byte == '"' || byte == '\\'))) {
            return (Tcl_Size)(at - text);
        }
    }
}

bool spell_is_plain(const char *text)
{
    for (text += plain_run(text, false); *text == '\n' || *text == '\t';) {
        text += 1 + plain_run(text + 1, false);
    }
    return *text == '\0';
}

/* Gives how many bytes the character had. */
static Tcl_Size spell_escape(Builder *out, const char *at)
{
    static const char escaped[] = "\"\\\n\r\t";
    const char *const known = strchr(escaped, *at);
    const bool is_nul = at[0] == '\xC0' && at[1] == '\x80';
    char escape[sizeof "\\uFFFFFFFF"];
    if (known != NULL) {
        (void)snprintf(escape, sizeof escape, "\\%c", "\"\\nrt"[known - escaped]);
    } else if (half_at(at) != 0) {
        (void)snprintf(escape, sizeof escape, "\\u%04X", half_at(at));
    } else {
        (void)snprintf(escape, sizeof escape, "\\x%02X", is_nul ? 0U : (unsigned char)*at);
    }
    builder_add_c(out, escape);
    return is_nul ? 2 : half_at(at) != 0 ? 3 : 1;
}

static void spell_string(Builder *out, const char *at)
{
    builder_add_c(out, "\"");
    while (*at != '\0') {
        const Tcl_Size run = plain_run(at, true);
        builder_add(out, at, run);
        at += run;
        at += *at == '\0' ? 0 : spell_escape(out, at);
    }
    builder_add_c(out, "\"");
}

void spell_name(Builder *out, const char *name)
{
    if (schema_is_word(name)) {
        builder_add_c(out, name);
    } else {
        spell_string(out, name);
    }
}

static const char *label_of(Speller *speller, Value value)
{
    if (value.type == TYPE_ANON && anonymous_object(speller->world, value.anon) == NULL) {
        return INVALID_LABEL;
    }
    const int64_t serial = schema_serial(value);
    int is_new = 0;
    Tcl_HashEntry *const entry =
        Tcl_CreateHashEntry(&speller->by_serial, (const char *)&serial, &is_new);
    if (is_new) {
        char label[LABEL_BYTES];
        const int size =
            snprintf(label, sizeof label, "#%s_%s_%ld", value.type == TYPE_WAIF ? "waif" : "anon",
                     speller->holder == NOTHING ? "world" : print_digits(speller->holder).text,
                     (long)(speller->labelled.count - speller->first_held) + 1);
        Tcl_SetHashValue(entry, (intptr_t)names_add(&speller->labels, label, size));
        ARRAY_PUSH(speller->labelled, value);
    }
    return speller->labels.entries.items[(intptr_t)Tcl_GetHashValue(entry)].spelling;
}

static void spell_scalar(Speller *speller, Builder *out, Value value)
{
    const char *const name =
        value.type == TYPE_OBJ ? constants_name_of(&speller->constants, value.integer)
        : value.type == TYPE_WAIF || value.type == TYPE_ANON ? label_of(speller, value)
                                                             : NULL;
    if (name != NULL) {
        builder_add_c(out, name);
    } else if (value.type == TYPE_STR) {
        spell_string(out, text_bytes(value.text));
    } else {
        print_exact_literal(out, value);
    }
}

/* Gives up, with false, once the builder has more than `stop` bytes. */
static bool spell_on_one_line(Speller *speller, Builder *out, Value value, Tcl_Size stop)
{
    Walk walk;
    walk_begin(&walk, value);
    for (Step step = walk_next(&walk); step.kind != STEP_END && !out->failed && out->size <= stop;
         step = walk_next(&walk)) {
        if (step.position > 0) {
            builder_add_c(out, step.holder == TYPE_MAP && step.position % 2 == 1 ? " -> " : ", ");
        }
        if (step.kind == STEP_SCALAR) {
            spell_scalar(speller, out, step.value);
        } else {
            const char *const brackets = step.value.type == TYPE_LIST ? "{}" : "[]";
            builder_add(out, &brackets[step.kind == STEP_CLOSE], 1);
        }
    }
    walk_end(&walk);
    return out->size <= stop;
}

/* Gives where the line begins. */
static Tcl_Size begin_line(Builder *out, int depth)
{
    builder_add_c(out, "\n");
    const Tcl_Size start = out->size;
    for (int i = 0; i < depth; i++) {
        builder_add_c(out, "  ");
    }
    return start;
}

static void spell_at_depth(Speller *speller, Builder *out, Value value, int depth, Tcl_Size line)
{
    const bool is_list = value.type == TYPE_LIST;
    const Tcl_Size count = is_list                  ? value.list->length
                           : value.type == TYPE_MAP ? map_length(value.map)
                                                    : 0;
    const Tcl_Size start = out->size;
    const bool may_break = count > 0 && depth < MOST_BROKEN_DEPTH && line < MOST_TEXT_BYTES;
    if (spell_on_one_line(speller, out, value, may_break ? line + LINE_WIDTH - 1 : TCL_SIZE_MAX) ||
        out->failed) {
        return;
    }
    out->size = start;
    builder_add_c(out, is_list ? "{" : "[");
    for (Tcl_Size i = 0; i < count && !out->failed; i++) {
        builder_add_c(out, i > 0 ? "," : "");
        line = begin_line(out, depth + 1);
        const MapNode *const entry = is_list ? NULL : map_at(value.map, i);
        if (entry != NULL) {
            spell_scalar(speller, out, entry->key);
            builder_add_c(out, " -> ");
        }
        spell_at_depth(speller, out, entry == NULL ? list_at(value.list, i) : entry->value,
                       depth + 1, line);
    }
    begin_line(out, depth);
    builder_add_c(out, is_list ? "}" : "]");
}

void spell_value(Speller *speller, Builder *out, Value value)
{
    if (value_is_collection(value) && written_size_exceeds(value, MOST_TEXT_BYTES)) {
        fail_for_size(speller);
    } else {
        /* The member's own indentation is yet to come. */
        spell_at_depth(speller, out, value, 1, -2);
    }
}

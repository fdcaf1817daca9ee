/* Tags such as [red], which stand for a terminal's escape sequences. */
#include "builtin/families.h"

#include "builtin/code_points.h"
#include "builtin/support.h"

typedef struct {
    const char *name;
    const char *sequence; /* NULL for a colour chosen afresh each time */
} Tag;

#define STYLE(code) "\033[" code "m"

/*
 * The server replaces one kind after another, in this order, so that removing a tag may complete
 * one of a later kind. The colours that [random] chooses from come first.
 */
static const Tag tags[] = {
    {"[red]", STYLE("31")},       {"[green]", STYLE("32")},
    {"[yellow]", STYLE("33")},    {"[blue]", STYLE("34")},
    {"[purple]", STYLE("35")},    {"[cyan]", STYLE("36")},
    {"[normal]", STYLE("0")},     {"[inverse]", STYLE("7")},
    {"[underline]", STYLE("4")},  {"[bold]", STYLE("1")},
    {"[bright]", STYLE("1")},     {"[unbold]", STYLE("22")},
    {"[blink]", STYLE("5")},      {"[unblink]", STYLE("25")},
    {"[magenta]", STYLE("35")},   {"[unbright]", STYLE("22")},
    {"[white]", STYLE("37")},     {"[gray]", STYLE("1;30")},
    {"[grey]", STYLE("1;30")},    {"[beep]", "\a"},
    {"[black]", STYLE("30")},     {"[b:black]", STYLE("40")},
    {"[b:red]", STYLE("41")},     {"[b:green]", STYLE("42")},
    {"[b:yellow]", STYLE("43")},  {"[b:blue]", STYLE("44")},
    {"[b:magenta]", STYLE("45")}, {"[b:purple]", STYLE("45")},
    {"[b:cyan]", STYLE("46")},    {"[b:white]", STYLE("47")},
    {"[random]", NULL},           {"[null]", ""},
};

enum {
    RANDOM_COLOURS = 5
};

/* Replaces every tag of one kind by its sequence or, unless `is_shown`, by nothing. */
static bool replace_tag(const Call *call, Value *text, const Tag *tag, bool is_shown)
{
    const Tcl_Size size = (Tcl_Size)strlen(tag->name);
    const char *const start = text_bytes(text->text);
    const char *const end = start + text_size(text->text);
    const char *done = start;
    Builder out;
    builder_init(&out, call->meter);
    out.failed = !meter_spend(call->meter, (end - start) / (Tcl_Size)sizeof(Value));
    for (const char *at = strchr(start, '['); at != NULL && code_points_go_on(&out);
         at = strchr(at + 1, '[')) {
        if (end - at < size || !text_is_word(at, size, tag->name)) {
            continue;
        }
        builder_add(&out, done, (Tcl_Size)(at - done));
        done = at + size;
        if (is_shown) {
            builder_add_c(&out, tag->sequence != NULL
                                    ? tag->sequence
                                    : tags[support_draw(call, RANDOM_COLOURS - 1)].sequence);
        }
    }
    if (done == start) {
        return !out.failed;
    }
    builder_add(&out, done, (Tcl_Size)(end - done));
    value_store(text, builder_finish(&out));
    return !value_failed(*text);
}

static Value replace_tags(const Call *call, bool is_shown)
{
    Value text = value_retain(call->args[0]);
    bool is_going = true;
    for (Tcl_Size i = 0; i < COUNT_OF(tags) && is_going; i++) {
        is_going = replace_tag(call, &text, &tags[i], is_shown);
    }
    /* In parsing, the server removes [null] twice. */
    return value_if(
        is_going && (!is_shown || replace_tag(call, &text, &tags[COUNT_OF(tags) - 1], true)), text);
}

static Value builtin_parse_ansi(const Call *call)
{
    return replace_tags(call, true);
}

static Value builtin_remove_ansi(const Call *call)
{
    return replace_tags(call, false);
}

static const Builtin rows[] = {
    {{"parse_ansi", 1, 1, "s"},
     builtin_parse_ansi,
     BUILTIN_PLAIN,
     "(text) Replaces tags such as `[red]`, `[b:blue]`, `[bold]` and `[normal]` by escape "
     "sequences."},
    {{"remove_ansi", 1, 1, "s"},
     builtin_remove_ansi,
     BUILTIN_PLAIN,
     "(text) Removes the tags that `parse_ansi` knows."},
};

FAMILY(ansi, "Colour tags");

#include "inspect/likeness.h"

#include "inspect/portrait.h"
#include "value/print.h"
#include "value/walk.h"

static bool is_holder(Value value)
{
    return value.type == TYPE_WAIF || value.type == TYPE_ANON;
}

/* Pairs of waifs or anonymous objects that are equal if what they hold is. */
typedef struct {
    ValueArray queue; /* borrowed: left, right, left, ... */
    Tcl_HashTable seen;
} Pairs;

static void add_pair(Pairs *pairs, Value left, Value right)
{
    const void *const key[] = {left.references, right.references};
    int is_new = 0;
    if (pairs->queue.count == 0) {
        Tcl_InitHashTable(&pairs->seen, sizeof key / (sizeof(int)));
    }
    Tcl_CreateHashEntry(&pairs->seen, (const void *)key, &is_new);
    if (is_new) {
        ARRAY_PUSH(pairs->queue, left);
        ARRAY_PUSH(pairs->queue, right);
    }
}

static bool scalars_match(Pairs *pairs, Value left, Value right)
{
    if (is_holder(left)) {
        add_pair(pairs, left, right);
        return true;
    }
    return left.integer == right.integer ||
           (left.type == TYPE_STR && text_compare(left.text, right.text, true) == 0);
}

static bool surfaces_match(Pairs *pairs, Value left, Value right)
{
    Walk walks[2];
    bool matches = true;
    walk_begin(&walks[0], left);
    walk_begin(&walks[1], right);
    while (matches) {
        const Step a = walk_next(&walks[0]);
        const Step b = walk_next(&walks[1]);
        if (a.kind == STEP_END && b.kind == STEP_END) {
            break;
        }
        matches = a.kind == b.kind && a.value.type == b.value.type &&
                  (a.kind != STEP_SCALAR || scalars_match(pairs, a.value, b.value));
        if (matches && a.kind == STEP_OPEN && value_is_same(a.value, b.value)) {
            walk_skip(&walks[0]);
            walk_skip(&walks[1]);
        }
    }
    walk_end(&walks[0]);
    walk_end(&walks[1]);
    return matches;
}

Value likeness_equal(Meter *meter, World *left_world, Value left, World *right_world, Value right)
{
    if (!value_is_counted(left) || !value_is_counted(right)) {
        return value_int(left.type == right.type &&
                         (left.type == TYPE_CLEAR || left.integer == right.integer));
    }
    Pairs pairs = {0};
    Value result = value_int(surfaces_match(&pairs, left, right));
    for (Tcl_Size i = 0; i < pairs.queue.count && result.integer != 0; i += 2) {
        const Value a = portrait_of_holder(meter, left_world, pairs.queue.items[i]);
        const Value b = portrait_of_holder(meter, right_world, pairs.queue.items[i + 1]);
        result = value_failed(a) || value_failed(b) ? VALUE_FAILED
                                                    : value_int(surfaces_match(&pairs, a, b));
        value_release(a);
        value_release(b);
    }
    if (pairs.queue.count > 0) {
        Tcl_DeleteHashTable(&pairs.seen);
    }
    free(pairs.queue.items);
    return result;
}

typedef struct {
    Builder out;
    ValueArray holders; /* borrowed, in the order of their labels */
    Tcl_HashTable labels;
} Printer;

static void print_label(Printer *printer, Value holder)
{
    int is_new = 0;
    Tcl_HashEntry *const entry = Tcl_CreateHashEntry(&printer->labels, holder.references, &is_new);
    if (is_new) {
        ARRAY_PUSH(printer->holders, holder);
        Tcl_SetHashValue(entry, Tcl_NewWideIntObj(printer->holders.count));
    }
    builder_add_c(&printer->out, holder.type == TYPE_WAIF ? "<waif " : "<anonymous ");
    builder_add_text(&printer->out, Tcl_GetHashValue(entry));
    builder_add_c(&printer->out, ">");
}

static void print_surface(Printer *printer, Value value)
{
    Builder *const out = &printer->out;
    Walk walk;
    walk_begin(&walk, value);
    for (Step step = walk_next(&walk); step.kind != STEP_END && !out->failed;
         step = walk_next(&walk)) {
        if (step.kind != STEP_CLOSE && step.position > 0) {
            builder_add_c(out, step.holder == TYPE_MAP && step.position % 2 == 1 ? " -> " : ", ");
        }
        if (is_holder(step.value)) {
            print_label(printer, step.value);
        } else if (step.kind == STEP_SCALAR) {
            print_exact_literal(out, step.value);
        } else {
            const char *const brackets = step.value.type == TYPE_LIST ? "{}" : "[]";
            builder_add(out, &brackets[step.kind == STEP_CLOSE], 1);
        }
    }
    walk_end(&walk);
}

Value likeness_literal(Meter *meter, World *world, Value value)
{
    Printer printer = {0};
    Tcl_HashSearch search;
    builder_init(&printer.out, meter);
    Tcl_InitHashTable(&printer.labels, TCL_ONE_WORD_KEYS);
    print_surface(&printer, value);
    for (Tcl_Size i = 0; i < printer.holders.count && !printer.out.failed; i++) {
        const Value portrait = portrait_of_holder(meter, world, printer.holders.items[i]);
        builder_add_c(&printer.out, i == 0 ? " where " : ", ");
        print_label(&printer, printer.holders.items[i]);
        builder_add_c(&printer.out, " = ");
        printer.out.failed = printer.out.failed || value_failed(portrait);
        print_surface(&printer, portrait);
        value_release(portrait);
    }
    for (Tcl_HashEntry *entry = Tcl_FirstHashEntry(&printer.labels, &search); entry != NULL;
         entry = Tcl_NextHashEntry(&search)) {
        value_release(text_from_obj(Tcl_GetHashValue(entry)));
    }
    Tcl_DeleteHashTable(&printer.labels);
    free(printer.holders.items);
    return builder_finish(&printer.out);
}

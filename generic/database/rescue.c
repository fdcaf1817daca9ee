#include "database/rescue.h"

#include "database/encoding.h"
#include "database/written_size.h"
#include "value/map.h"

enum {
    /* What is kept of a value that is too large. */
    REMNANT_BYTES = 1 << 23
};

static bool is_nul(const char *at)
{
    return at[0] == '\0' || (at[0] == '\xC0' && at[1] == '\x80');
}

static Value blanked(const char *bytes, Tcl_Size size, bool is_code)
{
    Tcl_DString out;
    Tcl_DStringInit(&out);
    for (Tcl_Size i = 0; i < size; i++) {
        if (is_code && bytes[i] == '.' && (i == 0 || bytes[i - 1] == '\n')) {
            Tcl_DStringAppend(&out, " ", 1);
        }
        const bool is_blanked = is_nul(bytes + i) || (bytes[i] == '\n' && !is_code);
        Tcl_DStringAppend(&out, is_blanked ? " " : bytes + i, 1);
        i += is_blanked && bytes[i] == '\xC0';
    }
    const Value text = text_from_bytes(Tcl_DStringValue(&out), Tcl_DStringLength(&out));
    Tcl_DStringFree(&out);
    return text;
}

/* A list of a million such strings is worth one line of the log. */
static void warn(LineWriter *writer, DbRepair repair, const char *what)
{
    if ((writer->subject.repairs & repair) == 0) {
        writer->subject.repairs |= repair;
        const Value subject = line_writer_subject(writer);
        const Value line = blanked(text_bytes(subject.text), text_size(subject.text), false);
        job_warn(writer->job, "replaced: %s has %s", text_bytes(line.text), what);
        value_release(line);
        value_release(subject);
    }
}

static Value mended(LineWriter *writer, Tcl_Obj *text, bool is_code)
{
    const char *const bytes = text_bytes(text);
    Tcl_Size size = text_size(text);
    const bool has_nul = bytes_have_nul(bytes, size);
    const bool has_break = is_code ? code_has_dotted_line(bytes) : strchr(bytes, '\n') != NULL;
    if (!has_nul && !has_break && size <= MOST_TEXT_BYTES) {
        return text_from_obj(text);
    }
    if (has_nul) {
        warn(writer, REPAIR_NUL, "a NUL character, which is saved as a space");
    }
    if (has_break) {
        warn(writer, REPAIR_BREAK,
             is_code ? "a line that begins with \".\", which is saved after a space"
                     : "a newline, which is saved as a space");
    }
    if (size > MOST_TEXT_BYTES) {
        warn(writer, REPAIR_SIZE, "a text that is too long, of which the beginning is saved");
        size = (Tcl_Size)(Tcl_UtfPrev(bytes + REMNANT_BYTES + 1, bytes) - bytes);
    }
    return blanked(bytes, size, is_code);
}

Value rescue_text(LineWriter *writer, Tcl_Obj *text)
{
    return mended(writer, text, false);
}

Value rescue_code(LineWriter *writer, Tcl_Obj *source)
{
    return mended(writer, source, true);
}

static void finish(LineWriter *writer, Meter *meter, bool succeeded)
{
    if (!succeeded) {
        job_fail(writer->job, 0, "there is not enough memory");
    }
    fault_clear(&meter->fault);
}

static bool is_free_for(Value candidate, Tcl_Obj *name, const Map *fellows, const Map *stand_ins)
{
    const MapNode *const use = map_find(stand_ins, candidate);
    return map_find(fellows, candidate) == NULL &&
           (use == NULL || text_compare(use->value.text, name, false) == 0);
}

Value rescue_name(LineWriter *writer, Tcl_Obj *name, const Map *fellows, Value *stand_ins)
{
    const Value stem = rescue_text(writer, name);
    if (stem.text == name) {
        return stem;
    }
    Value candidate = value_retain(stem);
    for (long number = (long)map_length(stand_ins->map) + 1;
         !is_free_for(candidate, name, fellows, stand_ins->map); number++) {
        value_store(&candidate, text_from_obj(Tcl_DuplicateObj(stem.text)));
        Tcl_AppendPrintfToObj(candidate.text, "~%ld", number);
    }
    Meter meter;
    meter_init_unlimited(&meter, writer->world->commons);
    finish(writer, &meter, map_put(&meter, stand_ins, candidate, text_from_obj(name)));
    value_release(stem);
    return candidate;
}

/* The first `count` items of a list, or entries of a map. */
static Value beginning(Meter *meter, Value value, Tcl_Size count)
{
    if (value.type == TYPE_LIST) {
        return list_slice(meter, value.list, 0, count);
    }
    Value map = map_new();
    const bool is_made = map_put_range(meter, &map, value.map, 0, count);
    return value_if(is_made, map);
}

Value rescue_bulk(LineWriter *writer, Value value)
{
    if ((value.type != TYPE_LIST && value.type != TYPE_MAP && value.type != TYPE_WAIF) ||
        !written_size_exceeds(value, MOST_VALUE_BYTES)) {
        return value_retain(value);
    }
    if (value.type == TYPE_WAIF) {
        warn(writer, REPAIR_SIZE, "a waif that is too large, which is saved as 0");
        return value_int(0);
    }
    warn(writer, REPAIR_SIZE, "a value that is too large, of which the first items are saved");
    Meter meter;
    meter_init_unlimited(&meter, writer->world->commons);
    Value kept = value.type == TYPE_LIST ? list_of(0, NULL) : map_new();
    Tcl_Size fitting = 0;
    Tcl_Size excessive = value.type == TYPE_LIST ? value.list->length : map_length(value.map);
    while (excessive - fitting > 1) {
        const Tcl_Size count = fitting + (excessive - fitting) / 2;
        const Value trial = beginning(&meter, value, count);
        if (value_failed(trial) || written_size_exceeds(trial, REMNANT_BYTES)) {
            excessive = count;
            value_release(trial);
        } else {
            fitting = count;
            value_store(&kept, trial);
        }
        fault_clear(&meter.fault);
    }
    return kept;
}

Value rescue_property_names(LineWriter *writer)
{
    Meter meter;
    meter_init_unlimited(&meter, writer->world->commons);
    Value names = map_new();
    bool going = true;
    for (Tcl_Size index = 0; index < world_count_entries(writer->world); index++) {
        const Object *const object = world_nth_object(writer->world, index);
        for (Tcl_Size i = 0; going && object != NULL && i < object->definitions.count; i++) {
            going = map_put(&meter, &names, object->definitions.items[i].name, value_int(0));
        }
    }
    finish(writer, &meter, going);
    return names;
}

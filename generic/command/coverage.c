#include "command/coverage.h"

#include "inspect/coverage.h"
#include "value/fields.h"
#include "world/verb_names.h"
#include "world/verb_origin.h"

/* By the lines of verb_code(), or with a map by those of a file, where several may share one. */
static Tcl_Obj *new_lines(const VerbCounts *counts, const LineMap *map)
{
    Tcl_Obj *const lines = Tcl_NewDictObj();
    Tcl_Size last_line = 0;
    int64_t most = 0;
    for (Tcl_Size i = 0; i < counts->lines.count && (map == NULL || i < map->count); i++) {
        const Tcl_Size line = map == NULL ? i + 1 : map->items[i];
        const int64_t count = counts->lines.items[i];
        if (count != COVERAGE_NO_CODE && (line != last_line || count > most)) {
            Tcl_Obj *const key = Tcl_NewWideIntObj(line);
            Tcl_IncrRefCount(key);
            Tcl_DictObjPut(NULL, lines, key, Tcl_NewWideIntObj(count));
            Tcl_DecrRefCount(key);
            last_line = line;
            most = count;
        }
    }
    return lines;
}

/* A later verb of the same name gets its number among the object's verbs: `#12:look 3`. */
static Tcl_Obj *new_key(Tcl_Obj *all, const Object *object, Tcl_Size index)
{
    Tcl_Obj *const key = field_new_id(object->id);
    const Value name = text_from_obj(verb_names_new_label(object->verbs.items[index]->names));
    Tcl_Obj *earlier = NULL;
    Tcl_AppendStringsToObj(key, ":", text_bytes(name.text), (char *)NULL);
    value_release(name);
    Tcl_DictObjGet(NULL, all, key, &earlier);
    if (earlier != NULL) {
        Tcl_AppendPrintfToObj(key, " %ld", (long)index + 1);
    }
    return key;
}

static Tcl_Obj *new_coverage_by_verb(const Machine *machine)
{
    Tcl_Obj *const all = Tcl_NewDictObj();
    for (ObjectId id = 0; id < machine->world->objects.count; id++) {
        const Object *const object = world_object(machine->world, id);
        for (Tcl_Size i = 0; object != NULL && i < object->verbs.count; i++) {
            const VerbCounts counts = coverage_counts(machine, object->verbs.items[i]);
            Tcl_DictObjPut(NULL, all, new_key(all, object, i), new_lines(&counts, NULL));
            free(counts.lines.items);
        }
    }
    return all;
}

static Tcl_Obj *new_coverage_by_file(const Machine *machine)
{
    Tcl_Obj *const all = Tcl_NewObj();
    const CoveredVerbs verbs = coverage_file_verbs(machine);
    for (Tcl_Size i = 0; i < verbs.count; i++) {
        Verb *const verb = verbs.items[i].verb;
        const VerbCounts counts = coverage_counts(machine, verb);
        const LineMap map = verb_file_lines(machine->world, verb);
        Tcl_Obj *const entry = Tcl_NewDictObj();
        field_put(entry, "object", field_new_id(verbs.items[i].definer));
        field_put(entry, "verb", verb_names_new_label(verb->names));
        field_put(entry, "file", verb->file);
        field_put(entry, "line", Tcl_NewWideIntObj(verb->file_line - 1));
        field_put(entry, "calls", Tcl_NewWideIntObj(counts.calls));
        field_put(entry, "lines", new_lines(&counts, &map));
        Tcl_ListObjAppendElement(NULL, all, entry);
        free(map.items);
        free(counts.lines.items);
    }
    free(verbs.items);
    return all;
}

int coverage_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    static const char *const options[] = {"-files", NULL};
    Tcl_Interp *const interp = machine->runtime->interp;
    int option = 0;
    if (objc > skip + 1) {
        Tcl_WrongNumArgs(interp, skip, objv, "?-files?");
        return TCL_ERROR;
    }
    if (objc > skip &&
        Tcl_GetIndexFromObj(interp, objv[skip], options, "option", 0, &option) != TCL_OK) {
        return TCL_ERROR;
    }
    Tcl_SetObjResult(interp,
                     objc > skip ? new_coverage_by_file(machine) : new_coverage_by_verb(machine));
    return TCL_OK;
}

#include "assign/place/setter.h"

#include "assign/error.h"
#include "assign/hold.h"
#include "assign/query.h"

#include <string.h>

static bool is_word(Tcl_Obj *word, const char *text)
{
    return strcmp(Tcl_GetString(word), text) == 0;
}

static Tcl_Obj *setter_name(Tcl_Obj *getter_name)
{
    Tcl_Obj *const name = hold(Tcl_DuplicateObj(getter_name));
    Tcl_AppendToObj(name, "-setter", -1);
    return name;
}

/* `method` is the one that was tried as well, or NULL. */
static COLD int no_setter(Tcl_Interp *interp, Tcl_Obj *name, Tcl_Obj *method)
{
    const char *const text = Tcl_GetString(name);
    Tcl_Obj *const message = Tcl_ObjPrintf("no setter: there is no command \"%s-setter\"", text);
    if (method != NULL) {
        Tcl_AppendPrintfToObj(message, ", and \"%s\" has no \"%s\"", text, Tcl_GetString(method));
    }
    return error_raise(interp, "E_VERBNF", message);
}

/*
 * Which word names the method when `name` is called; 0 if it is neither object nor ensemble, and -1
 * after an error.
 */
static Tcl_Size method_position(Tcl_Interp *interp, Tcl_Obj *name)
{
    const Tcl_Command ensemble = Tcl_FindEnsemble(interp, name, 0);
    if (ensemble == NULL) {
        bool is_object = is_word(name, "my");
        if (!is_object &&
            query_holds(interp, "::info object isa object", name, &is_object) != TCL_OK) {
            return -1;
        }
        return is_object ? 1 : 0;
    }
    Tcl_Obj *parameters = NULL;
    Tcl_Size count = 0;
    Tcl_GetEnsembleParameterList(NULL, ensemble, &parameters);
    if (parameters != NULL) {
        Tcl_ListObjLength(NULL, parameters, &count);
    }
    return 1 + count;
}

/* An `unknown` handler may supply any method, so only the call can tell that one is missing. */
static bool lacks_method(Tcl_Interp *interp, Tcl_Obj *method)
{
    const char *const name = Tcl_GetString(method);
    return error_is(interp, (const char *[]){"TCL", "LOOKUP", "METHOD", name, NULL}) ||
           error_is(interp, (const char *[]){"TCL", "LOOKUP", "SUBCOMMAND", name, NULL});
}

static int after_call(void *data[], Tcl_Interp *interp, int code)
{
    Tcl_Obj *const command = data[0];
    Tcl_Obj *const name = data[1];
    Tcl_Obj *const method = data[2];
    if (code == TCL_ERROR && method != NULL && lacks_method(interp, method)) {
        no_setter(interp, name, method);
    }
    hold_end(command);
    hold_end(name);
    hold_end(method);
    return code;
}

/* Runs the getter's words with `verb` for the one at `position`, and the value put in at `slot`. */
static int call_nr(Tcl_Interp *interp, Tcl_Obj *getter, Tcl_Size position, TAKEN Tcl_Obj *verb,
                   Tcl_Size slot, Tcl_Obj *value)
{
    Tcl_Obj *const command = hold(Tcl_DuplicateObj(getter));
    Tcl_ListObjReplace(NULL, command, position, 1, 1, &verb);
    Tcl_ListObjReplace(NULL, command, slot, 0, 1, &value);
    Tcl_Obj *name;
    Tcl_ListObjIndex(NULL, command, 0, &name);
    Tcl_NRAddCallback(interp, after_call, command, hold(name), position > 0 ? hold(verb) : NULL,
                      NULL);
    hold_end(verb);
    return Tcl_NREvalObj(interp, command, 0);
}

/* A way to read an option of some part of a widget, as in `.c itemcget id -option`. */
typedef struct {
    Tcl_Size count; /* of words */
    const char *method, *submethod, *replacement;
} PartOption;

static const PartOption part_options[] = {
    {4, "itemcget", NULL, "itemconfigure"},
    {4, "entrycget", NULL, "entryconfigure"},
    {5, "tag", "cget", "configure"},
};

static const PartOption *find_part_option(Tcl_Size count, Tcl_Obj *const words[])
{
    for (const PartOption *each = part_options; each < part_options + COUNT_OF(part_options);
         each++) {
        if (count == each->count && is_word(words[1], each->method) &&
            (each->submethod == NULL || is_word(words[2], each->submethod))) {
            return each;
        }
    }
    return NULL;
}

/* Whether the object or ensemble has a setter of its own for the method that the getter calls. */
static int has_own_setter(Tcl_Interp *interp, Tcl_Obj *const words[], bool *answer)
{
    static const char question[] =
        "::apply {call {lassign $call name method; append method -setter;"
        " if {![uplevel 1 [list ::namespace ensemble exists $name]]} {"
        "  return [expr {$method in [uplevel 1 [list ::info object methods $name -all]]}]};"
        " set how [uplevel 1 [list ::namespace ensemble configure $name]];"
        " expr {[dict exists $how -map $method] ||"
        "  [namespace which [dict get $how -namespace]::$method] ne {}}}}";
    const Tcl_Size position = method_position(interp, words[0]);
    *answer = false;
    if (position != 1) {
        return position < 0 ? TCL_ERROR : TCL_OK;
    }
    Tcl_Obj *const call = hold(Tcl_NewListObj(2, words));
    const int code = query_holds(interp, question, call, answer);
    hold_end(call);
    return code;
}

static bool is_command(Tcl_Obj *word, const char *name)
{
    const char *const text = Tcl_GetString(word);
    return strcmp(strncmp(text, "::", 2) == 0 ? text + 2 : text, name) == 0;
}

static bool is_channel_option(Tcl_Size count, Tcl_Obj *const words[])
{
    return (count == 3 && is_command(words[0], "fconfigure")) ||
           (count == 4 && is_command(words[0], "chan") && is_word(words[1], "configure"));
}

int setter_call_nr(Tcl_Interp *interp, Tcl_Obj *getter, Tcl_Obj *value)
{
    Tcl_Size count;
    Tcl_Obj **words;
    Tcl_ListObjGetElements(NULL, getter, &count, &words);

    Tcl_Obj *const function = setter_name(words[0]);
    if (Tcl_GetCommandFromObj(interp, function) != NULL) {
        return call_nr(interp, getter, 0, function, 1, value);
    }
    hold_end(function);
    if (Tcl_GetCommandFromObj(interp, words[0]) == NULL) {
        return no_setter(interp, words[0], NULL);
    }
    if (count == 3 && is_word(words[1], "cget")) {
        return call_nr(interp, getter, 1, hold(Tcl_NewStringObj("configure", -1)), count, value);
    }
    if (is_channel_option(count, words)) {
        return call_nr(interp, getter, 0, hold(words[0]), count, value);
    }
    const PartOption *const option = find_part_option(count, words);
    bool is_overridden = false;
    if (option != NULL && has_own_setter(interp, words, &is_overridden) != TCL_OK) {
        return TCL_ERROR;
    }
    if (option != NULL && !is_overridden) {
        return call_nr(interp, getter, option->submethod == NULL ? 1 : 2,
                       hold(Tcl_NewStringObj(option->replacement, -1)), count, value);
    }
    const Tcl_Size position = method_position(interp, words[0]);
    if (position < 0) {
        return TCL_ERROR;
    }
    if (position == 0 || position >= count) {
        return no_setter(interp, words[0], NULL);
    }
    return call_nr(interp, getter, position, setter_name(words[position]), position + 1, value);
}

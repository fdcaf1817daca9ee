#include "assign/place/tcl_index.h"

#include "assign/error.h"
#include "assign/hold.h"
#include "assign/inspect.h"
#include "value/scan.h"

#include <string.h>

/* Beyond every length, yet safe to add to itself. */
static const int64_t far_away = INT64_MAX / 4;

int tcl_index_read_integer(Tcl_Interp *interp, Tcl_Obj *word, int64_t *integer)
{
    Tcl_WideInt wide;
    double real;
    if (Tcl_GetWideIntFromObj(interp, word, &wide) != TCL_OK ||
        Tcl_GetDoubleFromObj(interp, word, &real) != TCL_OK) {
        return TCL_ERROR;
    }
    if ((wide < 0) != (real < 0)) {
        if (interp != NULL) {
            const char *const message = "integer value too large to represent";
            Tcl_SetObjResult(interp, Tcl_NewStringObj(message, -1));
            Tcl_SetErrorCode(interp, "ARITH", "IOVERFLOW", message, (char *)NULL);
        }
        return TCL_ERROR;
    }
    *integer = wide;
    return TCL_OK;
}

static bool read_offset(Tcl_Obj *word, int64_t *offset)
{
    int64_t integer;
    if (tcl_index_read_integer(NULL, word, &integer) != TCL_OK) {
        return false;
    }
    *offset = integer > far_away ? far_away : integer < -far_away ? -far_away : integer;
    return true;
}

static bool parse_offset(const char *text, Tcl_Size size, int64_t *offset)
{
    Tcl_Obj *const word = hold(Tcl_NewStringObj(text, size));
    const bool is_integer = read_offset(word, offset);
    hold_end(word);
    return is_integer;
}

/* Adds the "+2" or "-2" that ends an index. */
static bool add_term(const char *text, TclIndex *index)
{
    int64_t term;
    if ((*text != '+' && *text != '-') || scan_is_space(text[1]) ||
        !parse_offset(text + 1, -1, &term)) {
        return false;
    }
    index->offset += *text == '+' ? term : -term;
    return true;
}

static bool parse(const char *text, TclIndex *index)
{
    if (*text == 'e') {
        index->from_end = true;
        const size_t size = strlen(text);
        return size <= 3 ? strncmp(text, "end", size) == 0
                         : strncmp(text, "end", 3) == 0 && add_term(text + 3, index);
    }
    text += strspn(text, WHITE_SPACE);
    if (*text == '\0') {
        return false;
    }
    const Tcl_Size size = 1 + (Tcl_Size)strcspn(text + 1, "+-" WHITE_SPACE);
    return parse_offset(text, size, &index->offset) && add_term(text + size, index);
}

int tcl_index_read(Tcl_Interp *interp, Tcl_Obj *word, TclIndex *index)
{
    *index = (TclIndex){0};
    if (read_offset(word, &index->offset) || parse(Tcl_GetString(word), index)) {
        return TCL_OK;
    }
    if (interp == NULL) {
        return TCL_ERROR;
    }
    return error_quoting(interp, "E_TYPE", "bad index", Tcl_GetString(word),
                         ": must be integer?[+-]integer? or end?[+-]integer?");
}

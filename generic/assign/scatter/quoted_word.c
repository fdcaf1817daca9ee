#include "assign/scatter/quoted_word.h"

#include "assign/hold.h"

Tcl_Obj *quoted_word_script(Tcl_Interp *interp, const char *text)
{
    /* The space keeps a final backslash off the closing quote. */
    Tcl_Obj *const quoted = hold(Tcl_NewStringObj("\"", 1));
    Tcl_AppendStringsToObj(quoted, text, " \"", (char *)NULL);
    Tcl_Size size;
    const char *start = Tcl_GetStringFromObj(quoted, &size);
    const char *const end = start + size;

    /* A quote in the text stops the parser, and then opens the next stretch. */
    Tcl_Obj *script = hold(Tcl_NewStringObj("::string cat \"", -1));
    for (const char *after = start; after != end; start = after - 1) {
        Tcl_Parse parse;
        if (Tcl_ParseQuotedString(interp, start, (Tcl_Size)(end - start), &parse, 0, &after) !=
            TCL_OK) {
            hold_instead(&script, NULL);
            break;
        }
        const Tcl_Token *const last = &parse.tokenPtr[parse.numTokens - 1];
        const bool ends_in_backslash = last->type == TCL_TOKEN_BS && last->start == end - 3;
        Tcl_FreeParse(&parse);
        Tcl_AppendToObj(script, start + 1, (Tcl_Size)(after - start) - (after == end ? 3 : 2));
        Tcl_AppendToObj(script, after != end || ends_in_backslash ? "\\\"" : "\"", -1);
    }
    hold_end(quoted);
    return script;
}

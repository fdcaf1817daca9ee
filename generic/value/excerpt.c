#include "value/excerpt.h"

enum {
    CONTEXT_BYTES = 60
};

static const char *line_start(const char *text, const char *at)
{
    while (at > text && at[-1] != '\n') {
        at--;
    }
    return at;
}

static const char *character_start(const char *first, const char *at)
{
    while (at > first && (*at & 0xC0) == 0x80) {
        at--;
    }
    return at;
}

Position excerpt_position(const char *text, Tcl_Size offset)
{
    const char *const start = line_start(text, text + offset);
    Position position = {1, Tcl_NumUtfChars(start, (Tcl_Size)(text + offset - start)) + 1};
    for (const char *at = text; at < start; at++) {
        position.line += *at == '\n';
    }
    return position;
}

void excerpt_add(Builder *out, const char *text, Tcl_Size offset)
{
    const char *const spot = text + offset;
    const char *const start = line_start(text, spot);
    const char *const end = spot + strcspn(spot, "\r\n");
    const char *const first =
        spot - start > CONTEXT_BYTES ? character_start(start, spot - CONTEXT_BYTES) : start;
    const char *const last =
        end - spot > CONTEXT_BYTES ? character_start(spot, spot + CONTEXT_BYTES) : end;
    builder_add_c(out, first == start ? "\n    " : "\n    ...");
    builder_add(out, first, (Tcl_Size)(last - first));
    builder_add_c(out, last == end ? "" : "...");
    builder_add_c(out, first == start ? "\n    " : "\n       ");
    for (const char *at = first; at < spot; at++) {
        if ((*at & 0xC0) != 0x80) {
            builder_add_c(out, *at == '\t' ? "\t" : " ");
        }
    }
    builder_add_c(out, "^");
}

int excerpt_syntax_error(Tcl_Interp *interp, const char *text, Tcl_Size offset, const char *message)
{
    const Position position = excerpt_position(text, offset);
    Builder out;
    builder_init(&out, NULL);
    builder_add_c(&out, "syntax error at line ");
    builder_add_int(&out, position.line);
    builder_add_c(&out, ", column ");
    builder_add_int(&out, position.column);
    builder_add_c(&out, ": ");
    builder_add_c(&out, message);
    excerpt_add(&out, text, offset);
    const Value report = builder_finish(&out);
    Tcl_SetObjResult(interp, report.text);
    value_release(report);
    Tcl_SetObjErrorCode(
        interp, Tcl_ObjPrintf("MOO SYNTAX %ld %ld", (long)position.line, (long)position.column));
    return TCL_ERROR;
}

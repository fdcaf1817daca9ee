#include "command/pkgconfig.h"

/* "1" for a macro that is defined as 1. One that is not defined is spelled as its longer name. */
#define SPELLING(text) #text
#define IS_SET(macro) (sizeof SPELLING(macro) == sizeof "1" ? "1" : "0")

void pkgconfig_init(Tcl_Interp *interp)
{
    static const Tcl_Config settings[] = {
        {"version", PACKAGE_VERSION},
        {"pcre2", IS_SET(HAVE_PCRE2)},
        {"nettle", IS_SET(HAVE_NETTLE)},
        {"crypt", IS_SET(HAVE_CRYPT)},
        {"argon2", IS_SET(HAVE_ARGON2)},
        {"yajl", IS_SET(HAVE_YAJL)},
        {"debug", IS_SET(MOO_SYMBOLS)},
        {"mem_debug", IS_SET(TCL_MEM_DEBUG)},
        {"optimized", IS_SET(__OPTIMIZE__)},
        {"threaded", IS_SET(TCL_THREADS)},
        {"static", IS_SET(STATIC_BUILD)},
        {"stubs", IS_SET(USE_TCL_STUBS)},
        {"64bit", sizeof(void *) == 8 ? "1" : "0"},
        {NULL, NULL},
    };
    Tcl_RegisterConfig(interp, PACKAGE_NAME, settings, "utf-8");
}

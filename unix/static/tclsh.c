/* A tclsh with the static library linked in. It loads Tcl, so it cannot call it through stubs. */
#undef USE_TCL_STUBS
#include <tcl.h>

extern Tcl_PackageInitProc Moo_Init, Moo_SafeInit;

static int init_application(Tcl_Interp *interp)
{
    Tcl_StaticPackage(NULL, "Moo", Moo_Init, Moo_SafeInit);
    return Tcl_Init(interp);
}

int main(int argc, char *argv[])
{
    Tcl_Main(argc, argv, init_application);
}

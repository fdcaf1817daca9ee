/*
 * libFuzzer's way into the package. Each input goes to the procedure of targets.tcl that
 * MOO_FUZZ_TARGET names, and an error that it lets through is a finding.
 */
#undef USE_TCL_STUBS
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <tcl.h>

Tcl_PackageInitProc Moo_Init, Moo_SafeInit;

static void check(Tcl_Interp *interp, int status)
{
    if (status != TCL_OK) {
        (void)fprintf(stderr, "%s\n", Tcl_GetVar2(interp, "errorInfo", NULL, TCL_GLOBAL_ONLY));
        abort();
    }
}

static Tcl_Interp *new_interp(void)
{
    Tcl_FindExecutable(NULL);
    Tcl_Interp *const interp = Tcl_CreateInterp();
    Tcl_StaticPackage(NULL, "Moo", Moo_Init, Moo_SafeInit);
    check(interp, Tcl_Init(interp));
    check(interp, Tcl_EvalEx(interp, "load {} Moo; source $env(MOO_FUZZ_SCRIPT)", -1, 0));
    return interp;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* libFuzzer passes no data of ours from call to call. */
    /* NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables) */
    static Tcl_Interp *interp = NULL;
    interp = interp != NULL ? interp : new_interp();
    Tcl_Obj *const words[] = {Tcl_NewStringObj("fuzz", -1), Tcl_NewByteArrayObj(data, (int)size)};
    check(interp, Tcl_EvalObjEx(interp, Tcl_NewListObj(2, words), TCL_EVAL_GLOBAL));
    return 0;
}

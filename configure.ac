AC_INIT([moo], [1.0])
AC_PREREQ([2.69])
AC_CONFIG_SRCDIR([generic/value/base.h])

dnl The options that packagers give to any Tcl extension.
AC_ARG_ENABLE([shared], [AS_HELP_STRING([--disable-shared], [build a static library instead])])
AC_ARG_ENABLE([stubs], [AS_HELP_STRING([--disable-stubs], [call Tcl directly, and link with it])])
AC_ARG_ENABLE([threads], [AS_HELP_STRING([--disable-threads], [compile without TCL_THREADS])])
AC_ARG_ENABLE([symbols],
    [AS_HELP_STRING([--enable-symbols@<:@=mem@:>@], [build for a debugger; mem adds TCL_MEM_DEBUG])])
AC_ARG_ENABLE([64bit], [AS_HELP_STRING([--enable-64bit], [insist on 64-bit code])])
AC_ARG_ENABLE([64bit-vis], [AS_HELP_STRING([--enable-64bit-vis], [the same, with SPARC's VIS])])
AC_ARG_ENABLE([rpath], [AS_HELP_STRING([--enable-rpath], [look in LIBDIR for libraries at run time])])
AC_ARG_WITH([tclinclude], [AS_HELP_STRING([--with-tclinclude=DIR], [directory that holds tcl.h])])
AC_ARG_WITH([tcl8], [AS_HELP_STRING([--with-tcl8], [build for Tcl 8, as is done anyway])])

AS_CASE([$enable_symbols],
    [""], [],
    [no], [: ${CFLAGS=-O2}],
    [yes|mem|all], [
        CFLAGS="-g ${CFLAGS--O0}"
        AC_DEFINE([MOO_SYMBOLS], [1], [Built for a debugger.])
        AS_IF([test "$enable_symbols" != yes],
            [AC_DEFINE([TCL_MEM_DEBUG], [1], [Tell Tcl where memory is allocated.])])
    ],
    [AC_MSG_ERROR([bad value --enable-symbols=$enable_symbols: must be yes, no, mem or all])])

AC_PROG_CC

dnl MOO_IF_FLAG(compiler's flag, what to do if it is accepted)
AC_DEFUN([MOO_IF_FLAG], [
    given_cflags=$CFLAGS
    CFLAGS="$CFLAGS -Werror $1"
    AC_COMPILE_IFELSE([AC_LANG_SOURCE([int unused;])], [accepted=yes], [accepted=no])
    CFLAGS=$given_cflags
    AS_IF([test "$accepted" = yes], [$2])
])

AS_IF([test "$enable_64bit" = yes || test "$enable_64bit_vis" = yes], [
    AC_MSG_CHECKING([how to make 64-bit code])
    given_cc=$CC found=no
    for flag in "" " -m64"; do
        CC=$given_cc$flag
        AC_LINK_IFELSE([AC_LANG_PROGRAM([[_Static_assert(sizeof(void *) == 8, "");]])],
            [found=yes; break])
    done
    AS_IF([test "$found" = no], [AC_MSG_ERROR([$given_cc cannot make 64-bit code])])
    AC_MSG_RESULT([$CC])
])
AS_IF([test "$enable_64bit_vis" = yes], [MOO_IF_FLAG([-mvis], [CC="$CC -mvis"])])

dnl Tcl is described by its tclConfig.sh. Unless told where that is, ask a tclsh.
AC_ARG_WITH([tcl],
    [AS_HELP_STRING([--with-tcl=DIR], [directory that holds tclConfig.sh of Tcl 8.6])])
AC_ARG_VAR([TCLSH], [the tclsh that makes the man pages and runs moosh and the tests])

AS_CASE([$with_tcl], [yes|no], [with_tcl=], [*/tclConfig.sh], [with_tcl=`AS_DIRNAME(["$with_tcl"])`])
AC_MSG_CHECKING([for tclConfig.sh])
AS_IF([test -z "$with_tcl"], [
    for shell in "$TCLSH" tclsh8.6 tclsh86 tclsh; do
        tcl_libdir=`echo 'puts [[tcl::pkgconfig get libdir,runtime]]' | "$shell" 2>/dev/null` && break
    done
    for dir in "$tcl_libdir/tcl8.6" "$tcl_libdir" /usr/local/lib /usr/lib64 /usr/lib; do
        AS_IF([test -f "$dir/tclConfig.sh"], [with_tcl=$dir; break])
    done
    AS_IF([test -z "$with_tcl"],
        [AC_MSG_ERROR([no tclConfig.sh found: install Tcl's development files or use --with-tcl=DIR])])
])
AS_IF([test ! -f "$with_tcl/tclConfig.sh"], [AC_MSG_ERROR([there is no tclConfig.sh in $with_tcl])])
AC_MSG_RESULT([$with_tcl/tclConfig.sh])
. "$with_tcl/tclConfig.sh"
AS_IF([test "$TCL_VERSION" != 8.6],
    [AC_MSG_ERROR([$with_tcl has Tcl $TCL_VERSION, but 8.6 is needed: use --with-tcl=DIR])])
AC_PATH_PROGS([TCLSH], [tclsh8.6 tclsh86 tclsh], [tclsh], [$TCL_EXEC_PREFIX/bin$PATH_SEPARATOR$PATH])

dnl By default, install where this Tcl looks for packages.
AS_IF([test "$prefix" = NONE], [
    prefix=$TCL_PREFIX
    AS_IF([test "$exec_prefix" = NONE && test "$TCL_EXEC_PREFIX" != "$prefix"],
        [exec_prefix=$TCL_EXEC_PREFIX])
])

AS_CASE([$with_tclinclude], [""|yes|no], [], [
    AS_IF([test ! -f "$with_tclinclude/tcl.h"], [AC_MSG_ERROR([there is no tcl.h in $with_tclinclude])])
    TCL_INCLUDE_SPEC="-I\"$with_tclinclude\""
])

AS_IF([test "$enable_stubs" = no], [TCL_LINK_SPEC=$TCL_LIB_SPEC], [
    TCL_LINK_SPEC=$TCL_STUB_LIB_SPEC
    AC_DEFINE([USE_TCL_STUBS], [1], [Call Tcl only through its table of stubs.])
])
AS_IF([test "$enable_threads" != no],
    [AC_DEFINE([TCL_THREADS], [1], [Make Tcl's mutex macros real.])])

AC_CHECK_DECL([_WIN32], [
    PLATFORM=win PLATFORM_CFLAGS= LIBRARY=$PACKAGE_NAME.dll MOOSH=moosh.tcl
    AC_DEFINE([__USE_MINGW_ANSI_STDIO], [1], [Print and read numbers as C99 says.])
    AC_CHECK_TOOL([WINDRES], [windres])
    AS_IF([test -z "$WINDRES"], [AC_MSG_ERROR([no windres found: install MinGW-w64's binutils])])
    AC_SUBST([VERSION_NUMBERS], [`echo $PACKAGE_VERSION.0.0.0 | cut -d. -f1-4 | tr . ,`])
    AC_CONFIG_FILES([moo.rc:win/moo.rc.in moosh.tcl:unix/moosh.in])
], [
    PLATFORM=unix PLATFORM_CFLAGS="-fPIC -fvisibility=hidden"
    LIBRARY=lib$PACKAGE_NAME$TCL_SHLIB_SUFFIX MOOSH=moosh
    AC_CONFIG_FILES([moosh:unix/moosh.in], [chmod +x moosh])
    AS_IF([test "$enable_rpath" = yes], [AC_SUBST([RPATH_FLAGS], ['-Wl,-rpath,"$(libdir)"'])])
])

AS_IF([test "$enable_shared" = no], [
    LINKAGE=static LIBRARY=lib$PACKAGE_NAME.a LOADED_FILE={}
    AC_DEFINE([STATIC_BUILD], [1], [The package is linked into its host.])
    AC_CHECK_TOOL([AR], [ar])
    AC_CHECK_TOOL([OBJCOPY], [objcopy])
    AS_IF([test -z "$AR" || test -z "$OBJCOPY"],
        [AC_MSG_ERROR([--disable-shared needs ar and objcopy: install binutils])])
    dnl Under -flto, GCC would otherwise leave names in a form that objcopy cannot hide.
    AS_CASE([" $CFLAGS $LDFLAGS"], [*" -flto"*], [
        AS_IF([$CC -flinker-output=nolto-rel -E - </dev/null >/dev/null 2>&1],
            [AC_SUBST([MERGE_FLAGS], [-flinker-output=nolto-rel])])
    ])
], [
    LINKAGE=shared LOADED_FILE="[[file join \$dir $LIBRARY]]"
])

dnl A value is written as two words, and reading it back as one vector stalls the processor.
for flag in -fno-tree-slp-vectorize -fno-plt; do
    MOO_IF_FLAG([$flag], [PLATFORM_CFLAGS="$PLATFORM_CFLAGS $flag"])
done

dnl Libraries. What a check here adds to LIBS, CPPFLAGS or the definitions reaches every source file.
LIBS="$LIBS -lm"

dnl MOO_LIBRARY(option, Debian's package, header, linker's name, function, what it provides)
AC_DEFUN([MOO_LIBRARY], [
    AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [leave out $6])])
    AS_IF([test "$with_$1" != no], [
        found=no
        AC_CHECK_HEADER([$3], [AC_SEARCH_LIBS([$5], [$4], [found=yes])], [],
            [@%:@define PCRE2_CODE_UNIT_WIDTH 16])
        AS_IF([test "$found" = no],
            [AC_MSG_ERROR([no $3 or lib$4 with $5: install $2, or use --without-$1 to leave out $6])])
        AC_DEFINE(AS_TR_CPP([HAVE_$1]), [1], [Provide $6.])
    ])
])
MOO_LIBRARY([pcre2], [libpcre2-dev], [pcre2.h], [pcre2-16], [pcre2_compile_16],
    [the functions that match patterns])
MOO_LIBRARY([nettle], [nettle-dev], [nettle/hmac.h], [nettle], [nettle_base64url_encode_init],
    [the hashes and Base64])
MOO_LIBRARY([crypt], [libcrypt-dev], [crypt.h], [crypt], [crypt_checksalt], [the password hashes])
MOO_LIBRARY([argon2], [libargon2-dev], [argon2.h], [argon2], [argon2id_verify], [the Argon2 hashes])
MOO_LIBRARY([yajl], [libyajl-dev], [yajl/yajl_parse.h], [yajl], [yajl_complete_parse],
    [the JSON functions])

AC_SUBST([LIBRARY])
AC_SUBST([LINKAGE])
AC_SUBST([LOADED_FILE])
AC_SUBST([MOOSH])
AC_SUBST([PLATFORM])
AC_SUBST([PLATFORM_CFLAGS])
AC_SUBST([TCL_INCLUDE_SPEC])
AC_SUBST([TCL_LIB_SPEC])
AC_SUBST([TCL_LINK_SPEC])
AC_CONFIG_FILES([Makefile pkgIndex.tcl])
AC_OUTPUT

#!/bin/sh
# From a fresh clone to a package that tclsh can load, in one command.
set -eu

usage() {
    cat <<END
usage: unix/build.sh                     build the package and moosh into build/
       unix/build.sh demo                build, then run a short tour
       unix/build.sh test [option ...]   build, then run the tests with these tcltest options
       unix/build.sh configure           only make the folder and its Makefile

MOO_BUILD_DIR names another folder to build in. CC, CFLAGS, LDFLAGS and TCLSH are
read when a folder is first configured.
END
}

root=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)
build=${MOO_BUILD_DIR:-$root/build}
# shellcheck source=unix/packages.sh
. "$root/unix/packages.sh"

has_header() {
    # shellcheck disable=SC2086 # one word for each flag
    echo "#include <$1>" | ${CC:-cc} ${CPPFLAGS:-} -DPCRE2_CODE_UNIT_WIDTH=16 -E -
}

has_tcl_headers() {
    for shell in "${TCLSH:-tclsh8.6}" tclsh; do
        echo 'exit [expr {[info tclversion] ne "8.6" ||
            ![file exists [tcl::pkgconfig get includedir,runtime]/tcl.h]}]' | "$shell" && return
    done
}

# A tarball brings its configure script, which serves until configure.ac is edited.
is_release() {
    [ ! -e "$root/.git" ] && [ -f "$root/configure" ] &&
        [ -z "$(find "$root/configure.ac" -newer "$root/configure")" ]
}

install_prerequisites() {
    need "gcc libc6-dev" has_header stdlib.h
    need make make --version
    is_release || need autoconf autoconf --version
    need tcl command -v "${TCLSH:-tclsh}"
    need tcl8.6-dev has_tcl_headers
    need libpcre2-dev has_header pcre2.h
    need nettle-dev has_header nettle/hmac.h
    need libcrypt-dev has_header crypt.h
    need libargon2-dev has_header argon2.h
    need libyajl-dev has_header yajl/yajl_parse.h
    install_missing_packages
}

has_tclreadline() {
    echo 'exit [catch {package require tclreadline}]' | "${TCLSH:-tclsh}"
}

# Only moosh's line editing needs it, so a machine that cannot have it still builds.
install_line_editing() {
    need tcl-tclreadline has_tclreadline
    try_missing_packages ||
        echo "Going on without tclreadline: moosh will have no line editing or completion." >&2
}

# The configure script is made in the build folder, so that builds never share a file.
configure() (
    echo "Configuring in $build" >&2
    mkdir -p "$build"
    cd "$build"
    # make cannot name a file with a space in its path, so reach such a clone by another name.
    sources=$root
    if [ "$(cd -P .. && pwd)" = "$(cd -P "$root" && pwd)" ]; then
        sources=..
    elif [ "$root" != "${root%% *}" ]; then
        sources=.sources
        ln -sfn "$root" "$sources"
    fi
    if is_release; then
        cp "$sources/configure" configure
    else
        autoconf --force --output=configure "$sources/configure.ac"
    fi
    if [ -f config.status ]; then
        ./config.status --quiet --recheck
        ./config.status --quiet
    else
        ./configure --quiet --srcdir="$sources"
    fi
)

is_configured() {
    [ -f "$build/Makefile" ] && [ -f "$build/config.status" ] &&
        [ -z "$(find "$root/configure.ac" -newer "$build/config.status")" ]
}

run_make() {
    make --silent --no-print-directory -C "$build" "$@"
}

# Quotes each argument for the shell that make will start.
quote_for_make() {
    for word; do
        printf "'%s' " "$(printf '%s' "$word" | sed "s/'/'\\\\''/g; s/[$]/&&/g")"
    done
}

action=${1:-build}
case $action:$# in
    build:[01] | configure:1 | demo:1 | test:*) ;;
    -h:1 | --help:1) usage; exit ;;
    *) usage >&2; exit 2 ;;
esac

if ! is_configured; then
    install_prerequisites
    install_line_editing
    configure
fi
[ "$action" != configure ] || exit 0
if ! run_make --question; then
    echo "Building in $build" >&2
    run_make --jobs="$(getconf _NPROCESSORS_ONLN)"
fi

case $action in
    demo) run_make demo ;;
    test) shift; run_make test TESTFLAGS="$(quote_for_make "$@")" ;;
esac

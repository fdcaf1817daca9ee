# shellcheck shell=sh
# Finds and installs missing Debian packages. To be sourced.

missing_packages=

# need PACKAGE COMMAND ...: PACKAGE is missing unless COMMAND succeeds.
need() {
    package=$1
    shift
    "$@" >/dev/null 2>&1 || missing_packages="$missing_packages $package"
}

# Installs what `need` found missing, and fails where it cannot.
try_missing_packages() {
    [ -n "$missing_packages" ] || return 0
    echo "Missing packages:$missing_packages" >&2
    as_root=
    [ "$(id -u)" -eq 0 ] || as_root=sudo
    if command -v apt-get >/dev/null && command -v "${as_root:-env}" >/dev/null; then
        echo "Installing them with ${as_root:+sudo }apt-get." >&2
        # One unreachable source fails the update, yet the others may have all that is needed.
        $as_root apt-get update -qq >&2 || true
        # shellcheck disable=SC2086 # one word for each package
        if $as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -qq -y --no-install-recommends $missing_packages >&2; then
            missing_packages=
            return 0
        fi
    fi
    return 1
}

# The same, but a failure names the packages.
install_missing_packages() {
    try_missing_packages && return
    echo "Please install these (Debian's names), then try again:$missing_packages" >&2
    return 1
}

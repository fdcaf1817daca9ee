#!/bin/sh
# usage: dist.sh SOURCES NAME
# Packs the sources and a configure script as NAME.tar.gz, in the current folder.
set -eu

sources=$1
name=$2
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# An unpacked tarball has no git to ask, and its configure script is already made.
list_files() {
    if [ -e .git ]; then
        git -c core.quotePath=false ls-files
    else
        find .ci .clang-format .clang-tidy .gitignore README.md configure configure.ac ./*.in \
            doc generic library tests unix win -type f
    fi
}

mkdir "$stage/$name"
(cd "$sources" && list_files >"$stage/files" && tar -cf "$stage/files.tar" -T "$stage/files")
(
    cd "$stage/$name"
    tar -xf ../files.tar
    [ -f configure ] || autoconf
    rm -rf autom4te.cache
    chmod -R u+w,go=u-w .
)
tar -C "$stage" -czf "$stage/packed" "$name"
mv "$stage/packed" "$name.tar.gz"

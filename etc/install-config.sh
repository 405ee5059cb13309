#!/bin/sh
# install-config.sh FILE FOLDER: meson's own install would write over the owner's settings.
set -eu
target=${DESTDIR:-}$2/$(basename "$1")

if [ -e "$target" ]; then
    echo "Keeping $target"
else
    echo "Installing $1 to $target"
    install -D -m 644 "$1" "$target"
fi

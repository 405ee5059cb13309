# What every job shares. Sourcing it moves to the top of the tree, which is $top.
# shellcheck shell=bash
set -euo pipefail

top=$(readlink -f "$(dirname "${BASH_SOURCE[0]}")/../..")
cd "$top"

# Debian's Python packages are for this one, which may not be the first on PATH.
export PYTHON=/usr/bin/python3

say() {
    printf 'dev: %s\n' "$*" >&2
}

die() {
    say "$@"
    exit 1
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        die "there is no sudo here, so run this as root and try again: $*"
    fi
}

# Prints the packages in scripts/packages/LIST.txt, for each LIST.
list_packages() {
    local list
    for list; do
        sed 's/#.*//' "scripts/packages/$list.txt"
    done | xargs -n 1
}

# Installs those of the named packages that are missing.
install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        say "this is not Debian; install your system's equivalents of: $*"
        return
    fi
    local missing
    mapfile -t missing < <(comm -23 <(printf '%s\n' "$@" | sort -u) \
        <(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p' | sort -u))
    [ ${#missing[@]} -gt 0 ] || return 0
    say "installing ${missing[*]}"
    as_root bash "$top/scripts/lib/install.sh" "${missing[@]}" >&2
}

# need_packages LIST...
need_packages() {
    local packages
    mapfile -t packages < <(list_packages "$@")
    install_missing "${packages[@]}"
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) && return
    printf '%s\n' "$output" >&2
    return 1
}

# configure FOLDER [MESON OPTIONS]: sets up a build folder, afresh if the options have changed.
# Warnings are errors, unless the options say otherwise.
configure() {
    local folder=$1 stamp=$1/dev-options
    [ -f "$folder/build.ninja" ] && [ "$(cat "$stamp" 2>/dev/null)" = "$top $*" ] && return
    rm -rf "$folder"/meson-private
    quietly meson setup -Dwerror=true "$@" || return
    echo "$top $*" >"$stamp"
}

release_options=(-Dmqtt=enabled -Dtests=disabled -Dfirmware=disabled)

# build_release TARGET: builds build/ledsignd, build/ledsign-sim or all, optimised. This is the
# build that users get, so a newer compiler's warnings do not stop it.
build_release() {
    configure build "${release_options[@]}" -Dwerror=false && ninja -C build "$@"
}

# Prints the project's files that match the patterns, new ones included.
project_files() {
    git ls-files --cached --others --exclude-standard -- "$@" | while read -r file; do
        if [ -f "$file" ]; then echo "$file"; fi
    done
}

# record STAGE COMMAND...: runs it, and leaves the verdict in $reports for tally.py.
record() {
    local verdict=ok
    "${@:2}" || verdict=FAILED
    echo $verdict >"${reports:?}/$1.verdict"
}

# build_measured TARGET...: builds the optimised programs that benchmarks and long runs use.
build_measured() {
    install_missing libcmocka-dev
    export LEDSIGND_BUILD=$top/build-measured
    configure "$LEDSIGND_BUILD" -Dmqtt=enabled -Dtests=enabled -Dfirmware=disabled &&
        quietly ninja -C "$LEDSIGND_BUILD" "$@"
}

# Fetches Debian systems into folders, from wherever this machine's own apt gets Debian.
# shellcheck shell=bash

# What is fetched is kept here between runs. It is safe to delete.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/ledsignd
suite=bookworm

# Prints a sources.list for $suite, with its updates.
debian_sources() {
    # shellcheck disable=SC2016 # apt expands these
    apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) main' 'Origin: Debian' |
        grep -E " $suite(-updates|-security)? " | sort -u
}

# bootstrap_options PACKAGE...: fills the array `bootstrap` with what mmdebstrap needs first.
bootstrap_options() {
    local sources proxy
    sources=$(debian_sources) ||
        die "apt has no lists for Debian $suite on this machine; try apt-get update"
    bootstrap=(--quiet --include="$*")
    while read -r proxy; do
        bootstrap+=(--aptopt="$proxy")
    done < <(apt-config dump | grep -iE '^Acquire::https?::Proxy')
    mkdir -p "$cache"
    echo "$sources" >"$cache/sources.list"
    bootstrap+=("$suite")
}

# Names a cached thing after all that went into it.
cache_path() {
    echo "$cache/$1-$(printf '%s\n' "${@:2}" | sha256sum | head -c 12)"
}

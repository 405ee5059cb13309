# Installs minimal Debian systems into folders, from the mirror that this machine's apt uses.
# shellcheck shell=bash

# What is fetched is kept here between runs. It is safe to delete.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/ledsignd
own_suite=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
export own_suite

# suite_of 12|13: prints Debian's name for that release.
suite_of() {
    case $1 in
    12) echo bookworm ;;
    13) echo trixie ;;
    *) die "\"$1\" is not a Debian release that is supported: give 12 or 13" ;;
    esac
}

# Prints a sources.list for a suite, with its updates.
debian_sources() {
    # shellcheck disable=SC2016 # apt expands these
    apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) main' 'Origin: Debian' |
        sed -nE "s/ [a-z]+(-updates|-security)? main$/ $1\1 main/p" | sort -u | grep .
}

# bootstrap_options SUITE PACKAGE...: fills the array `bootstrap` with what mmdebstrap needs before
# its target, and names the file that goes after it in `sources`.
bootstrap_options() {
    local proxy
    mkdir -p "$cache"
    sources=$cache/$1.list
    debian_sources "$1" >"$sources" ||
        die "apt has no lists for Debian on this machine; try apt-get update"
    bootstrap=(--quiet --include="${*:2}")
    while read -r proxy; do
        bootstrap+=(--aptopt="$proxy")
    done < <(apt-config dump | grep -iE '^Acquire::https?::Proxy')
    bootstrap+=("$1")
}

# Names a cached thing after all that went into it.
cache_path() {
    echo "$cache/$1-$(printf '%s\n' "${@:2}" | sha256sum | head -c 12)"
}

# new_debian SUITE [ARCHITECTURE]: unpacks a minimal Debian into a new folder, and names it in
# `root`. The folder is deleted when the shell exits.
new_debian() {
    local architecture=${2:-$(dpkg --print-architecture)} packages=(ca-certificates git) base
    base=$(cache_path "$1-$architecture" "${packages[@]}").tar
    if [ ! -f "$base" ]; then
        say "making a minimal Debian in $base"
        bootstrap_options "$1" "${packages[@]}"
        as_root bash scripts/lib/isolate.sh "$architecture" / mmdebstrap --variant=apt \
            --arch="$architecture" --skip=check/qemu --format=tar --dpkgopt=force-unsafe-io \
            "${bootstrap[@]}" - "$sources" >"$base.new" || die "could not make $base"
        mv "$base.new" "$base"
    fi
    root=$(mktemp -d "$cache/root.XXXXXX")
    root_architecture=$architecture
    trap 'as_root rm -rf --one-file-system "$root"' EXIT
    as_root tar -xf "$base" -C "$root" || die "could not unpack $base"
    # It reaches the network as this machine does, and trusts what this machine's owner has added.
    as_root cp -L /etc/hosts /etc/resolv.conf "$root/etc/"
    if compgen -G '/usr/local/share/ca-certificates/*' >/dev/null; then
        as_root cp -rL /usr/local/share/ca-certificates "$root/usr/local/share/"
        quietly in_debian update-ca-certificates
    fi
}

# Runs a command as root in the last new_debian. What apt downloads there is kept for the next.
in_debian() {
    mkdir -p "$cache/apt"
    as_root env APT_ARCHIVES="$cache/apt" bash scripts/lib/isolate.sh "$root_architecture" "$root" \
        env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive \
        NODE_EXTRA_CA_CERTS=/etc/ssl/certs/ca-certificates.crt "$@"
}

# Puts the project's files, as they are now, in /build/source of the last new_debian.
copy_project_to_debian() {
    as_root mkdir -p "$root/build/source"
    project_files . | tar -cf - -T - | as_root tar -xf - --no-same-owner -C "$root/build/source"
}

#!/usr/bin/env bash
# Install the package in a virtual machine, and test it under systemd with a USB sign
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/bootstrap.sh

# Prints the folder that holds the base system, having made it if need be.
base_image() {
    local packages image
    mapfile -t packages < <(list_packages vm-guest)
    image=$(cache_path "vm-$own_suite" "${packages[@]}" \
        "$(cat tests/vm/{make-image.sh,agent.sh,agent.service})")
    if [ ! -d "$image" ]; then
        say "making a minimal Debian in $image"
        bootstrap_options "$own_suite" "${packages[@]}"
        mkdir -p "$image.new"
        as_root bash tests/vm/make-image.sh "$image.new" "$sources" "${bootstrap[@]}" \
            >&2 || return
        mv "$image.new" "$image"
    fi
    echo "$image"
}

[ "$(dpkg --print-architecture)" = amd64 ] || die "this job needs an amd64 machine"
need_packages build deb pytest test-vm
quietly build_release all
bash scripts/deb.sh

LEDSIGND_BUILD=$top/build
LEDSIGND_DEB=$(ls "$top"/build-deb/ledsignd_*.deb)
LEDSIGND_VM_IMAGE=$(base_image)
export LEDSIGND_BUILD LEDSIGND_DEB LEDSIGND_VM_IMAGE

reports=$top/build-deb/reports
mkdir -p "$reports"
# Each test builds on the last, so the first failure ends the run. The console's log stays in vm/.
record vm "$PYTHON" -m pytest -vx --timeout 1500 --basetemp build-deb/vm \
    --junitxml "$reports/vm.xml" tests/vm "$@"
"$PYTHON" scripts/lib/tally.py "$reports" vm

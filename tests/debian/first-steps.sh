#!/usr/bin/env bash
# What the README and the installation page tell a new owner to type, for ./dev test-debian to run
# in a fresh Debian. The last check is that none of it changed or deleted a file of the project.
source "$(dirname "$0")/../../scripts/lib/common.sh"

# ./dev run, on a free port, shows a text and stops cleanly.
run() {
    local log daemon port
    log=$(mktemp)
    ./dev run --listen 127.0.0.1:0 2>"$log" &
    daemon=$!
    until port=$(grep -oP 'Listening on http://127.0.0.1:\K\d+' "$log"); do
        kill -0 $daemon 2>/dev/null || { cat "$log" && return 1; }
        sleep 1
    done
    install_missing curl
    curl -fsS -d 'Hello, world' "127.0.0.1:$port/v1/text?wait=shown" &&
        curl -fsS "127.0.0.1:$port/v1/screen.txt" | grep 'Hello, world'
    local status=$?
    kill $daemon && wait $daemon && return $status
}

# After ./dev test, so that SDCC is there and the firmware is built too.
plain_meson() {
    quietly meson setup build-install && quietly meson compile -C build-install
}

unchanged() {
    ! git status --short | grep .
}

git init --quiet --initial-branch=main
git add --all
git -c user.name=test -c user.email=test@localhost commit --quiet --message 'As it came'

passed=0 failed=0
for step in run './dev test' './dev deb' plain_meson unchanged; do
    say "step: $step"
    if $step; then passed=$((passed + 1)); else failed=$((failed + 1)) && say "FAILED: $step"; fi
done
echo "$passed passed, $failed failed"
[ $failed = 0 ]

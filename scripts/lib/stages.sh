# The stages of ./dev test. Each is a function that returns non-zero on failure; `set -e` does not apply.
# One that runs test cases leaves them in $reports/STAGE.xml, as JUnit, to be counted.
# shellcheck shell=bash

export LEDSIGND_BUILD=$PWD/build-test
reports=$LEDSIGND_BUILD/reports

export UBSAN_OPTIONS=print_stacktrace=1:halt_on_error=1

need_npm_tools() {
    command -v npm >/dev/null || install_missing nodejs npm
    [ www/node_modules/.package-lock.json -nt www/package-lock.json ] && return
    say "installing the tools in www/package.json"
    npm --prefix www ci --no-audit --no-fund --ignore-scripts >&2
}

stage_format() {
    project_files "${@:-*.[ch]}" | xargs clang-format-19 --dry-run --Werror
}

stage_flake8() {
    project_files "${@:-*.py}" | xargs "$PYTHON" -m flake8
}

stage_mypy() {
    project_files "${@:-*.py}" ':!tests/' | xargs "$PYTHON" -m mypy --strict
}

stage_shellcheck() {
    project_files "$@" ':!*.md' | xargs grep -IlE '^(#!.*[/ ](ba)?sh$|# shellcheck shell=)' |
        xargs shellcheck
}

stage_npm() {
    local status=0
    npm --prefix www run --silent lint || status=1
    npm --prefix www run --silent types || status=1
    return $status
}

stage_build() {
    configure "$LEDSIGND_BUILD" -Dbuildtype=debug -Db_sanitize=address,undefined \
        -Dmqtt=enabled -Dtests=enabled -Dfirmware=enabled -Dman=enabled &&
        ninja -C "$LEDSIGND_BUILD" -k 0
}

# Some warnings appear only under the optimiser.
stage_release() {
    renice -n 10 -p $BASHPID >/dev/null
    configure build-release "${release_options[@]:?}" && ninja -C build-release
}

stage_tidy() {
    project_files "${@:-*.c}" | nice -n 19 "$PYTHON" scripts/lib/tidy.py "$LEDSIGND_BUILD"
}

stage_unit() {
    local junit=$LEDSIGND_BUILD/meson-logs/testlog.junit.xml status=0 names=()
    if [ $# -gt 0 ]; then
        mapfile -t names < <(meson test -C "$LEDSIGND_BUILD" --list | sed '/^ninja/d; s|.* / ||' |
            grep -F "$(printf '%s\n' "$@")")
        [ ${#names[@]} -gt 0 ] || { say "no unit test's name contains: $*" && return 1; }
    fi
    rm -f "$junit"
    nice -n 5 meson test -C "$LEDSIGND_BUILD" --print-errorlogs "${names[@]}" || status=1
    cp "$junit" "$reports/unit.xml" && return $status
}

stage_pytest() {
    local workers=$(($(nproc) * 3)) paths=(tests/integration tests/browser)
    if [[ " $*" == *[\ /]tests/* ]]; then paths=(); fi
    "$PYTHON" -m pytest -n $((workers < 12 ? workers : 12)) --dist loadgroup \
        --junitxml "$reports/pytest.xml" "${paths[@]}" "$@"
}

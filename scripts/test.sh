#!/usr/bin/env bash
# Lint, check types and run every quick test; --help shows how to run a part
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/stages.sh

lint_stages=(format flake8 mypy shellcheck npm tidy)
all_stages=("${lint_stages[@]}" build release unit pytest)

usage() {
    cat <<END
Usage: ./dev test [STAGE...] [ARGUMENTS]

Stages: ${all_stages[*]}
"lint" stands for: ${lint_stages[*]}

Arguments go to the one stage that is named, or to pytest if none is:
  ./dev test unit store                        the programs with that word in their names
  ./dev test tidy daemon/store/store.c         files to check
  ./dev test tests/integration -k restart      anything that pytest takes
END
}

chosen=()
while [ $# -gt 0 ]; do
    if [[ $1 == -h || $1 == --help ]]; then
        usage
        exit
    elif [ "$1" = lint ]; then
        chosen+=("${lint_stages[@]}")
    elif [[ " ${all_stages[*]} " == *" $1 "* ]]; then
        chosen+=("$1")
    else
        break
    fi
    shift
done
arguments=("$@")
if [ ${#chosen[@]} = 0 ]; then
    if [ $# = 0 ]; then chosen=("${all_stages[@]}"); else chosen=(pytest); fi
elif [ ${#chosen[@]} -gt 1 ] && [ $# -gt 0 ]; then
    die "\"$1\" is not a stage, and arguments can go to only one stage; see ./dev test --help"
fi

is_chosen() {
    local stage
    for stage; do
        if [[ " ${chosen[*]} " == *" $stage "* ]]; then return 0; fi
    done
    return 1
}

# run_stage STAGE [ARGUMENTS]. Stages overlap, so their output is held back unless only one runs.
run_stage() {
    local stage=$1 began=$SECONDS verdict=ok log=$reports/$1.log
    if [ "${chosen[*]}" = "$stage" ]; then
        "stage_$stage" "${@:2}" || verdict=FAILED
    elif ! "stage_$stage" "${@:2}" >"$log" 2>&1; then
        verdict=FAILED
        flock "$reports" sed "s/^/$stage: /" "$log"
    fi
    echo $verdict >"$reports/$stage.verdict"
    flock "$reports" printf '%-10s %-6s %4d s\n' "$stage" $verdict $((SECONDS - began))
    [ $verdict = ok ]
}

# Runs those of the stages that were chosen, one after another, beside whatever else is running.
lane() {
    # A process group of its own lets an interrupt end all that the lane has started.
    set -m
    for stage; do
        if is_chosen "$stage"; then run_stage "$stage" "${arguments[@]}" || true; fi
    done </dev/null &
    set +m
}

end_lanes() {
    local group
    for group in $(jobs -p); do kill -- "-$group" 2>/dev/null || true; done
}

need_packages build pytest test
if is_chosen npm pytest; then need_npm_tools; fi
rm -rf "$reports"
mkdir -p "$reports"
trap end_lanes EXIT
printf '%-10s %-6s %4d s\n' install ok $SECONDS

# The integration tests mostly wait, so they start first and the CPU's work goes on behind them.
lane format flake8 mypy shellcheck npm
if ! is_chosen build tidy unit pytest || run_stage build; then
    lane pytest
    lane unit release
    lane tidy
    # Without this a lane that was killed would pass by saying nothing.
    expected=("${chosen[@]}")
else
    lane release
    expected=("${chosen[@]}" build)
fi
wait
printf '%-17s %4d s\n' total $SECONDS
"$PYTHON" scripts/lib/tally.py "$reports" "${expected[@]}"

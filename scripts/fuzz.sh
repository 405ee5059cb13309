#!/usr/bin/env bash
# Fuzz each parser under ASan and UBSan, five minutes each: [--seconds N] [TARGET...]
source "$(dirname "$0")/lib/common.sh"

build="build-fuzz"
fuzzer=$build/tests/fuzz/fuzzer
seconds=300
mapfile -t known < <(basename -s .txt tests/fuzz/seeds/*.txt)

usage() {
    cat <<END
Usage: ./dev fuzz [--seconds N] [TARGET...]

Targets: ${known[*]}
Each runs for $seconds seconds, as many at a time as there are processors.
END
}

targets=()
while [ $# -gt 0 ]; do
    case $1 in
    -h | --help) usage && exit ;;
    --seconds=*) seconds=${1#*=} ;;
    --seconds) seconds=${2:-} && shift ;;
    *)
        [[ " ${known[*]} " == *" $1 "* ]] || die "there is no target \"$1\": use ${known[*]}"
        targets+=("$1")
        ;;
    esac
    shift || true
done
[[ $seconds =~ ^[1-9][0-9]*$ ]] || die "--seconds takes a whole number above 0"
[ ${#targets[@]} -gt 0 ] || targets=("${known[@]}")

# A seed is a line with printf's escapes. The corpus keeps what earlier runs have learnt.
sow() {
    local line number=0
    mkdir -p "$build/corpus/$1"
    while IFS= read -r line; do
        number=$((number + 1))
        printf '%b' "$line" >"$build/corpus/$1/seed-$number"
    done < <(grep -v '^#\|^$' "tests/fuzz/seeds/$1.txt")
}

fuzz() {
    local log=$build/$1.log
    sow "$1"
    if "$fuzzer" "--target=$1" "-max_total_time=$seconds" "-dict=tests/fuzz/dictionaries/$1.dict" \
        -max_len=4096 -timeout=25 -entropic=0 "-artifact_prefix=$build/findings/$1-" \
        "$build/corpus/$1" >"$log" 2>&1; then
        awk -v name="$1" '$2 == "DONE" {
            printf "%-9s ok     %9d inputs, %5d edges\n", name, substr($1, 2), $4 }' "$log"
        return
    fi
    touch "$build/failed"
    printf '%-9s FAILED see %s; to see it again: %s --target=%s %s\n' "$1" "$log" "$fuzzer" "$1" \
        "$(sed -n 's/.*Test unit written to //p' "$log")"
    grep -m 3 -E 'ERROR|runtime error|SUMMARY|It should hold|Assertion' "$log" || true
}

end_jobs() {
    local group
    for group in $(jobs -p); do kill -- "-$group" 2>/dev/null || true; done
}

need_packages build fuzz
CC=clang configure $build -Dtests=enabled -Dfirmware=disabled -Dwerror=false -Doptimization=1 \
    -Db_sanitize=address,undefined -Db_lundef=false \
    -Dc_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all'
quietly ninja -C $build tests/fuzz/fuzzer

export UBSAN_OPTIONS=print_stacktrace=1
mkdir -p $build/findings
rm -f $build/failed
# An interrupt does not reach jobs in the background, unless each has a process group to end.
set -m
trap end_jobs EXIT
for target in "${targets[@]}"; do
    while [ "$(jobs -pr | wc -l)" -ge "$(nproc)" ]; do wait -n; done
    fuzz "$target" </dev/null &
done
wait
[ ! -e $build/failed ]

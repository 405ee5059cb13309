#!/bin/sh
# A departure board, from lines of time, destination and status with tabs between:
#   printf '12:05\tLeeds\tOn time\n12:17\tHull\tLate\n' | departures.sh
# Run it again whenever they change.
set -eu
sign=${LEDSIGN_URL:-http://localhost:9008/v1}

# ANSI codes colour the status.
{
    printf 'Time\tTo\tStatus\n'
    sed -E 's/\tOn time$/\x1b[32m&\x1b[0m/; s/\t(Late|Cancelled)$/\x1b[31m&\x1b[0m/'
} | curl -sS --fail-with-body -X PUT --data-binary @- \
    "$sign/pages/departures?columns=5,fill:scroll,auto:right&heading=1"

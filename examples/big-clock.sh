#!/bin/sh
# A clock to read across a room, over the date and the time in Tokyo. Run it once.
set -eu
sign=${LEDSIGN_URL:-http://localhost:9008/v1}

curl -sS --fail-with-body -X PUT "$sign/pages/clock" --json '{"lines": [
  [{"clock": "%H:%M", "size": "big", "color": "red", "align": "center"}, {"clock": " %S"}],
  [{"clock": "%a %-d %b", "color": "green"},
   {"clock": "Tokyo %H:%M", "zone": "Asia/Tokyo", "align": "right"}]]}'

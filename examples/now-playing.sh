#!/bin/sh
# A now-playing screen, from lines of position|length|artist|title, with times in microseconds:
#   playerctl --follow metadata -f '{{position}}|{{mpris:length}}|{{artist}}|{{title}}' |
#       now-playing.sh
set -eu
sign=${LEDSIGN_URL:-http://localhost:9008/v1}

curl -sS --fail-with-body -X PUT "$sign/pages/now-playing" --json '{"lines": [
  [{"glyph": "note"}, " ", {"value": "title", "overflow": "scroll", "color": "green"}],
  ["by ", {"value": "artist", "overflow": "scroll"}],
  {"bar": "position", "max": "length", "empty": true, "color": "red"},
  [{"value": "position", "scale": 1e-6, "format": "duration"},
   {"value": "length", "scale": 1e-6, "format": "duration", "align": "right"}]]}'

while IFS='|' read -r position length artist title; do
    curl -sS --fail-with-body -X PATCH "$sign/values" \
        --data-urlencode "title=$title" --data-urlencode "artist=$artist" \
        -d "position=$position" -d "length=$length"
done

#!/bin/sh
# This machine's load, memory and disk. Each run adds a column to the chart:
#   while dashboard.sh; do sleep 5; done
# A minute after the last run, the figures give way to "--".
set -eu
sign=${LEDSIGN_URL:-http://localhost:9008/v1}

curl -sS --fail-with-body -X PUT "$sign/pages/dashboard" --json '{
  "columns": "auto,fill,8:right", "lines": [
  ["Load\t", {"chart": "load", "min": 0, "height": 2}, "\t",
   {"value": "load", "decimals": 2, "color": "green", "thresholds": [{"above": 4, "color": "red"}]}],
  ["Free\t", {"bar": "MemAvailable", "max": "MemTotal", "empty": true, "color": "green"}, "\t",
   {"value": "MemAvailable", "scale": 1024, "format": "binary-bytes"}],
  ["Disk\t", {"bar": "disk", "empty": true, "color": "green",
              "thresholds": [{"above": 90, "color": "red"}]}, "\t", {"value": "disk"}]]}'

memory() { sed -n "s/^$1: *//p" /proc/meminfo; }

curl -sS --fail-with-body -X PATCH "$sign/values?ttl=1m" \
    --data-urlencode "load=$(cut -d' ' -f1 /proc/loadavg)" \
    --data-urlencode "MemAvailable=$(memory MemAvailable)" \
    --data-urlencode "MemTotal=$(memory MemTotal)" \
    --data-urlencode "disk=$(df --output=pcent / | tail -1)"

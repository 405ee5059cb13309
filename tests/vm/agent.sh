#!/bin/sh
# Runs inside the virtual machine, and does as the tests say. A request is a line of base64 that
# holds a shell script; the answer is a line with its status and, in base64, its output.
exec 3<>/dev/virtio-ports/agent
echo ready >&3
while read -r request <&3; do
    echo "$request" | base64 -d >/run/agent.script
    sh -e /run/agent.script >/run/agent.output 2>&1 </dev/null 3>&-
    echo "$? $(base64 -w 0 /run/agent.output)" >&3
done

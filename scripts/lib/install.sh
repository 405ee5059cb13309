#!/usr/bin/env bash
# Installs Debian packages, as root, and leaves none of their services running or enabled.
#
# Debian starts a service on installing it. The tests start peers such as Mosquitto for themselves,
# on loopback, so running the tests must not leave a system-wide broker behind.
set -euo pipefail
shopt -s nullglob

policy=/usr/sbin/policy-rc.d
policy_is_ours=false

enabled_services() {
    local link
    for link in /etc/systemd/system/multi-user.target.wants/*.service /etc/rc2.d/S*; do
        basename "$link" .service | sed -E 's/^S[0-9]{2}//'
    done | sort -u
}

# It refuses only our own apt, so that it does no harm if a power cut leaves it behind.
forbid_starting() {
    if [ -e "$policy" ] || [ -L "$policy" ]; then return; fi
    policy_is_ours=true
    cat >"$policy" <<'END'
#!/bin/sh
[ -z "$LEDSIGND_DEV_INSTALLING" ] || exit 101
END
    chmod 755 "$policy"
}

disable_service() {
    echo "dev: disabling the service $1, which was enabled by installing it"
    if [ -d /run/systemd/system ]; then
        systemctl --quiet disable --now "$1.service"
        return
    fi
    rm -f "/etc/systemd/system/multi-user.target.wants/$1.service"
    if [ -x "/etc/init.d/$1" ]; then update-rc.d "$1" disable; fi
}

tidy_up() {
    if $policy_is_ours; then rm -f "$policy"; fi
    local service
    for service in $(comm -13 <(echo "$enabled_before") <(enabled_services)); do
        disable_service "$service" || echo "dev: could not disable $service; please do so"
    done
}

enabled_before=$(enabled_services)
trap tidy_up EXIT
forbid_starting

export DEBIAN_FRONTEND=noninteractive LEDSIGND_DEV_INSTALLING=1
apt=(apt-get -qq -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0 -o Acquire::Retries=3)
# One broken source need not stop us: if the lists are really missing, the next line says so.
"${apt[@]}" update || true
"${apt[@]}" install --no-install-recommends --no-remove "$@" >/dev/null

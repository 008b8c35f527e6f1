#!/usr/bin/env bash
# Runs the tests on Debian 13's QGIS, in a folder of its own (2.5 GB, kept for the next run). Needs root.
# Arguments replace the command, which is `make lint test`.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
system=${NEWER_QGIS_FOLDER:-${XDG_CACHE_HOME:-$HOME/.cache}/slopecorridor/debian-13}
[ "$(id -u)" = 0 ] || exec sudo NEWER_QGIS_FOLDER="$system" "$0" "$@"
# In a mount namespace of its own, so that no mount outlives the run.
[ -n "${IS_UNSHARED:-}" ] || IS_UNSHARED=1 exec unshare --mount "$0" "$@"

if [ ! -f "$system/is-complete" ]; then
    echo "Installing Debian 13 in $system (several minutes)"
    command -v debootstrap >/dev/null || { apt-get update -qq && apt-get install -y -qq debootstrap; }
    mkdir -p "$system"
    debootstrap --variant=minbase --include=make,git,ca-certificates trixie "$system" >/dev/null
    touch "$system/is-complete"
fi

mkdir -p "$system"/src/{checkout,shared}
mount -t proc proc "$system/proc"
mount --rbind /dev "$system/dev"
[ ! -d "$checkout/../shared" ] || mount --bind -o ro "$checkout/../shared" "$system/src/shared"
# The network is reached as the host reaches it.
cp -L /etc/resolv.conf /etc/hosts "$system/etc/"
cp -L /etc/ssl/certs/ca-certificates.crt "$system/etc/host-certificates.crt"
# A copy, so that its .venv is not the checkout's.
find "$system/src/checkout" -mindepth 1 -maxdepth 1 ! -name .venv -exec rm -rf {} +
git -c safe.directory="$checkout" -C "$checkout" ls-files -z --cached --others --exclude-standard |
    tar -C "$checkout" --null --ignore-failed-read -T - -cf - | tar -C "$system/src/checkout" -xf -

[ $# -gt 0 ] || set -- make lint test
chroot "$system" env -C /src/checkout HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin \
    {PIP_CERT,REQUESTS_CA_BUNDLE,CURL_CA_BUNDLE}=/etc/host-certificates.crt "$@"

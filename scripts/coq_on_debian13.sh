#!/usr/bin/env bash
# Build Coq's library and the proof for K_t on Debian 13, in a chroot that is removed afterwards.
# It needs root, debootstrap, a Debian machine, and a pyzrl on the PATH.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
system=$(mktemp -d)
trap 'rm -rf --one-file-system "$system"' EXIT
chmod 755 "$system"

quietly() {
    "$@" >"$system/output" 2>&1 || { tail -40 "$system/output"; echo "FAILED: $*"; exit 1; }
}

mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
[ -n "$mirror" ] || { echo "FAILED: apt knows no mirror of Debian; run apt-get update"; exit 1; }
quietly debootstrap --variant=minbase trixie "$system" "$mirror"
cp /etc/resolv.conf /etc/hosts "$system/etc/"
apt-config dump | { grep -i '^Acquire::https\?::Proxy' || true; } >"$system/etc/apt/apt.conf.d/proxy"
quietly chroot "$system" apt-get update
quietly env DEBIAN_FRONTEND=noninteractive chroot "$system" apt-get install -y --no-install-recommends \
    coq libcoq-mathcomp-ssreflect libcoq-mathcomp-algebra libcoq-mathcomp-zify make

# With no Coq on its PATH, pyzrl writes the folder and stops with status 3.
pyzrl=$(command -v pyzrl)
quietly "$pyzrl" certify kt -o "$system/kt.jsonl"
PATH=/nonexistent "$pyzrl" verify "$system/kt.jsonl" --coq "$system/proof" >/dev/null || [ $? = 3 ]
quietly chroot "$system" make -C /proof result-here
grep -qx 'Closed under the global context' "$system/output" || { cat "$system/output"; exit 1; }
echo "ok: five_columns on Debian 13"

# The rest of the library, each file after those that it needs.
cp "$root"/pyzrl/formal/coq/*.v "$system/proof/"
quietly chroot "$system" bash -ec '
    cd /proof
    for file in $(coqdep -sort -Q . Zrl *.v); do
        [ -e "${file}o" ] || coqc -q -w -notation-overridden,-ambiguous-paths -Q . Zrl "$file"
    done
    for file in *.v; do ls "${file}o"; done'
echo "ok: the library on Debian 13"

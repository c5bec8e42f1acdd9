#!/usr/bin/env bash
# The README's main uses, and one use of each dependency, with whichever pyzrl is on the PATH.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT

expect() {
    local wanted=$1
    shift
    "$@" >out 2>&1 || true
    grep -qF -- "$wanted" out || { cat out; echo "FAILED: $* does not print: $wanted"; exit 1; }
    echo "ok: $*"
}

expect 'identified("P_1")' clingo "$root/rules/closure.lp" "$root/facts/m13.lp"
expect "share column 3" pyzrl derive a_10_4 P_3
expect "fails W2, W3" pyzrl compare m13
expect "pydatalog: agrees" pyzrl check "$root/tests/data/computed/odd_4x4.grid" --rules signed --cross-check
expect "companoin/4 does not occur" pyzrl check m12 --rules "$root/tests/data/reported/misspelt.lp"
expect "form a C4" pyzrl check "$root/tests/data/reported/stale-dimension.xlsx" --engine native
expect "z_RL(300,5) = 905" pyzrl check m300
expect "</html>" pyzrl show m12 --format html
expect "z_RL(6,5) = 20" pyzrl value 6 5
expect "for all m >= 12" pyzrl check kt
expect "z_2(4,4) = 10." pyzrl value 4 4 --number z_2 --certificate c.jsonl.gz
expect "Reducible" pyzrl rank "$root/tests/data/computed/c4.grid"
expect "6 accepted" python -c "
import distributed, pyzrl, rich.progress
local = dict(n_workers=1, processes=False, protocol='tcp', host='127.0.0.1', dashboard_address='127.0.0.1:0')
with distributed.LocalCluster(**local) as cluster:
    print(pyzrl.count(4, 4, total=10, scheduler=cluster.scheduler_address).accepted, 'accepted')"

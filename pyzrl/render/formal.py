"""Coq's word on a theorem, as text."""

import shlex

from pyzrl.results.formal import CoqProof

__all__ = ["coq_text"]


def coq_text(proof: CoqProof) -> str:
    theorem = [f"  {line}" for line in f"Theorem result : {proof.theorem}.".splitlines()]
    if proof.accepted:
        lines = [f"Coq accepted {proof.folder}/Result.v:", *theorem, f"Assumptions: {proof.assumptions}"]
    else:
        lines = [f"Wrote {proof.folder}/Result.v, which Coq has NOT accepted:", *theorem, f"{proof.error}"]
    if proof.install:
        lines += ["On Debian or Ubuntu, these install Coq and check the proof:", f"  {proof.install}"]
        lines.append(f"  make -j2 -C {shlex.quote(proof.folder)}")
    return "\n".join([*lines, *filter(None, [proof.remark])])

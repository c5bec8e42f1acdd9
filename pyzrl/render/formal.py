"""Whether Coq has accepted a theorem, as text."""

import shlex
import textwrap

from pyzrl.results.formal import CoqProof

__all__ = ["coq_text"]


def coq_text(proof: CoqProof) -> str:
    theorem = [f"  {line}" for line in f"Theorem result : {proof.theorem}.".splitlines()]
    if proof.accepted:
        lines = [
            f"Checked by {proof.versions}. Compiled files reused from your earlier runs: {proof.reused}.",
            f"Coq accepted {proof.folder}/Result.v:",
            *textwrap.wrap(f"Theorem result : {proof.proved}.", 100, initial_indent="  ", subsequent_indent="    "),
            f"Assumptions: {proof.assumptions}",
        ]
    elif proof.outcome in ("not installed", "untried version"):
        heading = f"Wrote {proof.folder}/Result.v, which could not be checked here, so nothing is claimed of it:"
        lines = [heading, *theorem, f"{proof.error}"]
    else:
        lines = [f"Wrote {proof.folder}/Result.v, which Coq has NOT accepted:", *theorem, f"{proof.error}"]
    if proof.install:
        lines += ["On Debian or Ubuntu, these install Coq and check the proof:", f"  {proof.install}"]
        lines.append(f"  make -j2 -C {shlex.quote(proof.folder)}")
    return "\n".join([*lines, *filter(None, [proof.remark])])

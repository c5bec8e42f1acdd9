"""Which Coq and which MathComp are installed, and whether they are a pair that the library was tried with."""

import re
import shutil
import subprocess
from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from pyzrl.runtime.clock import Clock

#: Coq and MathComp, each to its second number.
TRIED = (("8.16", "1.15"), ("8.20", "2.3"))

# Each needs those before it, so only the first that fails can be named.
_LIBRARIES = {
    "Coq's standard library": "From Coq Require ZArith.",
    "MathComp's ssreflect": "From mathcomp Require all_ssreflect.",
    "MathComp's algebra": "From mathcomp Require ssralg ssrnum.",
    "MathComp's zify": "From mathcomp Require zify ssrZ.",
}
_LONGEST_WAIT = 3600  # seconds, for a step that takes one or two
_VERSION = r"(\d+\.\d+(?:\.\d+)?)"


class Unusable(Exception):
    """A program or a library is missing, or does not run. The message names it."""


class Installation(NamedTuple):
    coq: str | None  # None for a version that could not be found out
    mathcomp: str | None
    digest: str  # changes with Coq, and with any library that a project loads

    @property
    def versions(self) -> str:
        """
        >>> Installation("9.0.1", None, "").versions
        'Coq 9.0.1 with MathComp of an unknown version'
        """
        unknown = "of an unknown version"
        return f"Coq {self.coq or unknown} with MathComp {self.mathcomp or unknown}"

    @property
    def caution(self) -> str | None:
        """What to say of versions that were not tried together."""
        if tuple(".".join((version or "").split(".")[:2]) for version in (self.coq, self.mathcomp)) in TRIED:
            return None
        tried = " and ".join(f"Coq {coq} with MathComp {mathcomp}" for coq, mathcomp in TRIED)
        return f"{self.versions} is untried; the proofs are known to build on {tried}."


def find_installation(environment: Mapping[str, str], clock: Clock) -> Installation:
    """Raises Unusable, or subprocess.TimeoutExpired. The compiler is chosen as in the Makefile."""
    compiler = ["coqc"] if shutil.which("coqc") else ["rocq", "compile"]
    programs = {compiler[0]: "coqc or rocq", "make": "make"}
    if missing := [name for program, name in programs.items() if shutil.which(program) is None]:
        raise Unusable(f"There is no {' and no '.join(missing)} on the PATH.")

    with TemporaryDirectory() as scratch:

        def run(*command: str) -> "subprocess.CompletedProcess[str]":
            try:
                return subprocess.run(
                    command,
                    cwd=scratch,
                    env=environment,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    text=True,
                    errors="replace",
                    timeout=min(clock.left, _LONGEST_WAIT),
                    check=False,
                )
            except OSError as error:
                raise Unusable(f"{command[0]} does not run: {error.strerror}.") from error

        def compiled(*lines: str) -> "subprocess.CompletedProcess[str]":
            Path(scratch, "Probe.v").write_text("\n".join(lines) + "\n")
            return run(*compiler, "-q", "-noglob", "-w", "-all", "Probe.v")

        banner = run(*compiler, "--version").stdout
        coq = _first(rf"version {_VERSION}", banner)
        if (loaded := compiled(*_LIBRARIES.values())).returncode != 0:
            raise Unusable(_why_not_loaded(loaded.stderr, coq))
        # A compiled file holds the digests of all that it loads.
        digest = sha256(banner.encode() + Path(scratch, "Probe.vo").read_bytes()).hexdigest()

        place = _first(r"(/.*\.vo)", compiled("Locate Library mathcomp.ssreflect.all_ssreflect.").stdout)
        mathcomp = _version_by_place(Path(place)) if place else None
        if place and not mathcomp and shutil.which("dpkg-query") and place.startswith("/usr/lib/"):
            mathcomp = _first(rf"\t(?:\d+:)?{_VERSION}", run("dpkg-query", "-W", "libcoq-mathcomp-ssreflect").stdout)
    return Installation(coq, mathcomp, digest)


def _first(pattern: str, text: str) -> str | None:
    match = re.search(pattern, text)
    return match[1] if match else None


def _why_not_loaded(errors: str, coq: str | None) -> str:
    line = _first(r'Probe\.v", line (\d+)', errors)
    library = dict(enumerate(_LIBRARIES, 1)).get(int(line or 0))
    cause = f"cannot load {library}, which the proof needs" if library else "does not run"
    return f"Coq {coq or 'of an unknown version'} {cause}:\n{errors.strip()[-1000:]}"


def _version_by_place(library: Path) -> str | None:
    """MathComp does not know its own version. Nix and Homebrew have it in the path, and opam in its list of packages.

    >>> _version_by_place(Path("/opt/homebrew/Cellar/math-comp/2.4.0_1/lib/all_ssreflect.vo"))
    '2.4.0'
    """
    packages = [path.name for above in library.parents for path in above.glob(".opam-switch/packages/*-ssreflect.*")]
    return _first(rf"math-?comp(?:-ssreflect)?[-/.]{_VERSION}", " ".join([str(library.resolve()), *packages]))

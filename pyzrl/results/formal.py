"""What became of a project for Coq."""

from typing import Any, Literal, NamedTuple

__all__ = ["CoqProof", "Outcome"]

Outcome = Literal["accepted", "rejected", "not installed", "timed out", "out of memory", "untried version"]


class CoqProof(NamedTuple):
    """The `theorem` of Result.v in `folder`. It is proved only if the `outcome` is "accepted".

    Then `assumptions` is what Coq printed for them, "Closed under the global context". `error` says why there is
    another outcome, and `install` is the command that installs Coq, if that is missing. `remark` says what the
    certificates claim and the theorem leaves out.

    `proved` is the accepted theorem as Coq printed it. `versions` names Coq and MathComp, and `reused` is the number
    of compiled files that were taken from an earlier run of this user.
    """

    folder: str
    theorem: str
    outcome: Outcome
    assumptions: str | None = None
    error: str | None = None
    install: str | None = None
    remark: str | None = None
    proved: str | None = None
    versions: str | None = None
    reused: int = 0

    @property
    def accepted(self) -> bool:
        return self.outcome == "accepted"

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints under `coq`."""
        return {"accepted": self.accepted} | self._asdict()

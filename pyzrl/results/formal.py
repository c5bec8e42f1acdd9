"""What became of a project for Coq."""

from typing import Any, Literal, NamedTuple

__all__ = ["CoqProof", "Outcome"]

Outcome = Literal["accepted", "rejected", "not installed", "timed out", "out of memory"]


class CoqProof(NamedTuple):
    """The `theorem` of Result.v in `folder`. It is proved only if the `outcome` is "accepted".

    Then `assumptions` is what Coq printed for them, "Closed under the global context". `error` says why there is
    another outcome, and `install` is the command that installs Coq, if that is missing. `remark` says what the
    certificates claim and the theorem leaves out.
    """

    folder: str
    theorem: str
    outcome: Outcome
    assumptions: str | None = None
    error: str | None = None
    install: str | None = None
    remark: str | None = None

    @property
    def accepted(self) -> bool:
        return self.outcome == "accepted"

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints under `coq`."""
        return {"accepted": self.accepted} | self._asdict()

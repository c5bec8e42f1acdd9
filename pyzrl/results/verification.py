"""What `certify` and `verify` return."""

from typing import Any, NamedTuple

from pyzrl.results.formal import CoqProof

__all__ = ["Verification"]


class Verification(NamedTuple):
    """What the checker says. An invalid certificate has only its `error`, which names the line.

    `kind` says what the certificate is about. A family is proved from the member `start` on; JSON calls that `from`.
    A value lies from `lower` to `upper`. A design has no `grid`, and its `statement` gives its m and n.
    `coq` is Coq's word on a valid certificate, if that was asked for.
    """

    valid: bool
    admissible: bool | None = None
    steps: int | None = None
    rules: str | None = None
    grid: list[list[str]] | None = None
    statement: str | None = None
    outside_facts: list[str] | None = None
    error: str | None = None
    kind: str | None = None
    start: int | None = None
    lower: int | None = None
    upper: int | None = None
    irreducible: bool | None = None
    coq: CoqProof | None = None

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        data = {"from" if key == "start" else key: value for key, value in self._asdict().items()}
        return data | {"coq": self.coq.to_json() if self.coq else None}

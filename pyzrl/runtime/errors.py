"""The errors that pyzrl raises on purpose. Anything else is a fault in pyzrl."""

import re

__all__ = ["Disagreement", "InputError", "PyzrlError", "TimeLimit", "TooLarge", "Undecided", "brief"]

_LONGEST_WORD, _LONGEST_LINE = 200, 1500


def brief(message: str) -> str:
    """A message with the middle cut out of any very long word or line, such as a hostile name."""

    def cut(text: str, kept: int) -> str:
        return f"{text[:kept]}...({len(text) - 2 * kept:,} characters)...{text[-kept:]}"

    message = re.sub(r"\S+", lambda word: cut(word[0], 40) if len(word[0]) > _LONGEST_WORD else word[0], message)
    return "\n".join(cut(line, 300) if len(line) > _LONGEST_LINE else line for line in message.split("\n"))


class PyzrlError(Exception):
    """No answer was given; the message says why."""

    def __init__(self, message: object = "", *more: object) -> None:
        super().__init__(brief(message) if isinstance(message, str) else message, *more)


class InputError(PyzrlError, ValueError):
    """A grid, label, rule set, file or option is wrong. The message names the place and the cause."""


class TooLarge(InputError):
    """The job is past a stated size limit, or past the memory available."""


class TimeLimit(PyzrlError):
    """The time limit passed before there was an answer. Nothing is claimed."""


class Undecided(TimeLimit):
    """The complete closure of a grid was not found; the message says why. As after a time limit, nothing is claimed."""


class Disagreement(PyzrlError):
    """Two computations that must agree did not. Trust neither, and please report the grid."""

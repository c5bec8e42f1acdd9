"""The errors that pyzrl raises on purpose. Anything else is a fault in pyzrl."""

__all__ = ["Disagreement", "InputError", "PyzrlError", "TimeLimit", "TooLarge"]


class PyzrlError(Exception):
    """No answer was given; the message says why."""


class InputError(PyzrlError, ValueError):
    """A grid, label, rule set, file or option is wrong. The message names the place and the cause."""


class TooLarge(InputError):
    """The job is past a stated size limit, or past the memory available."""


class TimeLimit(PyzrlError):
    """The time limit passed before there was an answer. Nothing is claimed."""


class Disagreement(PyzrlError):
    """Two computations that must agree did not. Trust neither, and please report the grid."""

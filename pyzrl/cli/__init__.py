"""The command line: arguments, exit codes and progress. No mathematics lives here."""

from collections.abc import Sequence

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    from pyzrl.cli import program  # not at the top: the `clingo` command lives here too, and needs none of it

    return program.main(arguments)

"""The sentences that a theorem is made of, in the words of Statement.v. coq/Claims.v has a lemma for each."""

from math import comb

ANY_WIDTH = "(m * (n + 1) + 'C(n, 2)) %/ 2"


def both_numbers(m: int | str, n: int | str, total: int | str) -> str:
    r"""
    >>> print(both_numbers("m", 5, "3 * m + 5"))
    z_RL_is m 5 (3 * m + 5) /\ z_2_is m 5 (3 * m + 5)
    """
    arguments = " ".join(map(_argument, (m, n, total)))
    joint = " /\\ " if len(arguments) < 36 else " /\\\n  "
    return f"z_RL_is {arguments}{joint}z_2_is {arguments}"


def attained(m: int | str, n: int, total: int | str) -> str:
    """A lower bound for both numbers."""
    properties = ["limited G", "admissible G", "(forall R, irreducible G R)", f"total_edges G = {total}"]
    return _exists(m, n, properties)


def has_rank(m: int | str, n: int, one_edges: int | str, total: int | str) -> str:
    """For a grid that is not known to be limited."""
    counts = [f"#|one_edges G| = {one_edges}", f"total_edges G = {total}"]
    return _exists(m, n, ["admissible G", "(forall R, irreducible G R)", *counts])


def at_cell_bound(n: int, least: int, step: int = 1) -> tuple[str, str]:
    """Both numbers for m = least, least + step, ..., and the tactics that reduce this to `at_cell_bound m n`.

    They leave the hypothesis `large : least <= m`, and for a step above 1 `residue : m %% step = ...`.
    """
    if n % 2 == 1:
        total, lemma = f"{(n + 1) // 2} * m + {comb(n, 2) // 2}", "cell_bound_linear"
    else:
        total, lemma = f"({n + 1} * m + {comb(n, 2)}) %/ 2", "cell_bound_halved"
    tactics = f"move=> m large{' residue' * (step > 1)}; apply: {lemma}; [| by [] | by []]."
    if (n, least, step) == (5, 12, 1):
        return "five_columns", tactics
    residue = f" m %% {step} = {least % step} ->" * (step > 1)
    return f"forall m, {least} <= m ->{residue}\n  {both_numbers('m', n, total)}", tactics


def _exists(m: int | str, n: int, properties: list[str]) -> str:
    return f"exists G : grid {_argument(m)} {n},\n  " + " /\\ ".join(properties)


def _argument(term: int | str) -> str:
    return f"({term})" if " " in str(term) else str(term)

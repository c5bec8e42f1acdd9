"""The sets of skeletons that a question can range over, behind one protocol."""

from pyzrl.discovery.spaces.c4_free import C4FreeSkeletons
from pyzrl.discovery.spaces.extremal import ExtremalSkeletons
from pyzrl.discovery.spaces.given import DensestSkeleton, GivenSkeleton
from pyzrl.discovery.spaces.space import Space
from pyzrl.model.bounds import is_wide
from pyzrl.model.question import LIMITED, Question
from pyzrl.runtime.clock import Clock

__all__ = ["Space", "space_of"]


def space_of(question: Question, seed: int, clock: Clock) -> Space:
    """Listing or finding the skeletons counts against the clock."""
    if question.given:
        return GivenSkeleton(question.given)
    if is_wide(*question.shape):
        return DensestSkeleton(question, seed, clock)
    extremal = ExtremalSkeletons(question, clock)
    return extremal if question.skeletons == LIMITED else C4FreeSkeletons(extremal, clock)

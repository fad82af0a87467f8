"""One quantitative statement of the paper, set against our own measurement."""

import math
from dataclasses import dataclass
from typing import Literal

Verdict = Literal["reproduced", "differs", "undecided"]


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A claim, our measurement of it, and the range in which the two would agree.

    Attributes
    ----------
    statement
        The claim in our words, as plain text.
    source
        Where the paper makes it, such as ``"Fig. 3"``.
    paper
        The paper's value, as plain text.
    measured
        What ``ours`` is and how it was obtained, as plain text.
    ours, error
        Our value and its standard error, which is 0 for a deterministic result.
    low, high
        The tolerance: the claim holds if our value lies between these.
    digits
        Decimals to show when there is no error.
    """

    statement: str
    source: str
    paper: str
    measured: str
    ours: float
    error: float = 0.0
    low: float = -math.inf
    high: float = math.inf
    digits: int = 3

    @property
    def verdict(self) -> Verdict:
        """Whether our value, give or take two errors, is inside the tolerance, outside or both."""
        least, most = self.ours - 2 * self.error, self.ours + 2 * self.error
        if self.low <= least and most <= self.high:
            return "reproduced"
        if most < self.low or least > self.high:
            return "differs"
        return "undecided"

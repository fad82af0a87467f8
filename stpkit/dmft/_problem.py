"""One DMFT problem, validated and discretised, as either method needs it."""

import math
from dataclasses import dataclass

from ..model import Cue, Model


@dataclass(frozen=True)
class Problem:
    model: Model
    cue: Cue
    dt: float
    steps: int
    learning: int  # the synapses move for this many steps
    kernel: str

    def plastic_step(self) -> tuple[float, float]:
        """``(decay, imprint)`` in the update A ← decay·A + imprint·φφᵀ/N."""
        rate = self.dt / self.model.p
        if self.kernel == "paper":
            return math.exp(-rate), self.model.k * rate * math.exp(-rate)
        return 1 - rate, self.model.k * rate

    def expected_rank(self) -> int:
        """A generous guess at the directions the outputs will span: up to one for each step."""
        return min(self.steps + 1, 60 + round(self.steps * self.dt))

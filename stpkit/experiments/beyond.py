"""Experiments that the paper does not run."""

from ._basins import Basins, FalseRecall, basins, false_recall
from ._controls import MatchedControls, TunedControls, matched_controls, tuned_controls

__all__ = [
    "Basins",
    "FalseRecall",
    "MatchedControls",
    "TunedControls",
    "basins",
    "false_recall",
    "matched_controls",
    "tuned_controls",
]

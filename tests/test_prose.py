import pytest

from stpkit.claims import Claim
from stpkit.prose import show


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (0.88312, 0.0004, "0.8831 ± 0.0004"),
        (0.88312, 0.0013, "0.8831 ± 0.0013"),
        (-0.52, 0.03, "−0.52 ± 0.03"),
        (-0.0001, 0.03, "0.00 ± 0.03"),
        (0.5, None, "0.500"),
        (3.2e-11, None, "3 × 10⁻¹¹"),
    ],
)
def test_show(value, error, text):
    assert repr(show(value, error)).replace("\u00a0", " ") == text


@pytest.mark.parametrize(
    ("ours", "error", "verdict"),
    [
        (1.0, 0.01, "reproduced"),
        (1.09, 0.01, "undecided"),
        (1.11, 0.01, "undecided"),
        (1.13, 0.01, "differs"),
        (0.5, 0, "differs"),
        (float("nan"), 0, "undecided"),
    ],
)
def test_verdict(ours, error, verdict):
    text = dict.fromkeys(["statement", "source", "paper", "measured"], "")
    assert Claim(**text, ours=ours, error=error, low=0.9, high=1.1).verdict == verdict

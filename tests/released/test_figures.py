"""Figures at their defaults are those of 6eaad96, where the files beside this one were taken.

quick_tables.npz holds each column at the quick scale, thinned to at most 200 rows.
"""

import json
from pathlib import Path

import numpy as np
import pytest

from stpkit import experiments
from stpkit.figures import FIGURES

RELEASED = json.loads(Path(__file__).with_name("figures.json").read_bytes())


@pytest.mark.slow
@pytest.mark.parametrize("file", RELEASED)
def test_the_same_tables_and_settings(file):
    name = RELEASED[file]["function"]
    assert FIGURES[file].function == name
    data = getattr(experiments, name)(scale="quick")
    for key in RELEASED[file]["settings"].split():
        assert data.settings[key] is not None
    with np.load(Path(__file__).with_name("quick_tables.npz")) as stored:
        columns = {key: stored[key] for key in stored if key.startswith(f"{name}/")}
    assert columns
    tables = data.tables()
    for key, before in columns.items():
        _, title, column = key.split("/")
        now = tables[title][column][:: 1 + len(tables[title][column]) // 200]
        same = now == before
        if before.dtype.kind == "f":
            rtol = 0.05 if "slope" in key else 2e-3
            # Rounding grows most in the rows that scatter most. Another seed moves them 1.4 errors.
            error = np.nan_to_num(columns.get(key.removesuffix("_err") + "_err", 0))
            atol = np.maximum(5e-4, error / 5)
            same = np.isclose(now, before, rtol=rtol, atol=atol, equal_nan=True)
        # A long, small run amplifies rounding, which differs between processors. Another seed or
        # setting would change nearly every row.
        assert now.shape == before.shape and same.mean() > 0.65, key

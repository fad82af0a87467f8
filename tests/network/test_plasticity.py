import numpy as np
import pytest

import stpkit as stp
from stpkit.network._plasticity import PlasticCouplings


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_mixed_batch_follows_dense_matrices_through_motion_rest_and_freezing(dtype):
    n, dt, steps, rng = 90, 0.25, 400, np.random.default_rng(0)
    # No couplings, a matrix, and rings that go round often: one with k < 0, one of a single output.
    models = [stp.Model(k=k, p=p) for k, p in [(0, 2), (1, 30), (-2, 0.7), (1, 0.25), (3, 0.9)]]
    couplings, dense = PlasticCouplings(models, n, dt, steps, dtype), np.zeros((len(models), n, n))
    for step in range(steps):
        if not 120 < step < 280:
            phi = rng.uniform(-1, 1, (len(models), n)).astype(dtype)
        learn, exact = not 350 < step < 360, phi.astype(float)
        expected = np.einsum("rij,rj->ri", dense, exact)
        found = couplings.step(phi, learn=learn)
        np.testing.assert_allclose(found, expected, atol=50 * np.finfo(dtype).eps)
        for matrix, model, row in zip(dense, models, exact, strict=True):
            matrix += learn * dt / model.p * (model.k * np.outer(row, row) / n - matrix)

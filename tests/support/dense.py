"""The model's equations, transcribed with explicit N × N matrices."""

import numpy as np


def dense_run(patterns, x0, *, gamma, k, p, dt, steps, self_coupling=0.0, field=0.0, freeze=None):
    """Return x, the overlaps and the energy at each step."""
    xi = np.asarray(patterns, float)
    n = xi.shape[1]
    J = xi.T @ xi / n + self_coupling * np.eye(n)
    x, A = np.array(x0, float), np.zeros((n, n))
    history = []
    for step in range(steps + 1):
        phi = np.tanh(gamma * x)
        # The integral of artanh from 0 to φ is ½[(1+φ)ln(1+φ) + (1−φ)ln(1−φ)].
        leak = sum(v * np.log(np.maximum(v, 1e-300)) for v in (1 + phi, 1 - phi)) / (2 * gamma)
        energy = -phi @ (J + A) @ phi / 2 + leak.sum() - np.sum(field * phi)
        if k > 0:
            energy += n / (4 * k) * np.sum(A**2)
        history.append((x, xi @ phi / n, energy))
        x = x + dt * (-x + (J + A) @ phi + field)
        if freeze is None or step < freeze:
            A = A + dt / p * (-A + k / n * np.outer(phi, phi))
    return [np.array(column) for column in zip(*history, strict=True)]

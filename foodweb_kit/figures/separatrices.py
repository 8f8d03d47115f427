"""Separatrices: the stable and unstable manifolds of saddles in the plane.

Near a saddle x*, each manifold lies along an eigenvector v of the Jacobian. So we solve
x' = f(x) from x* + εv and x* − εv: forwards in time if the eigenvalue is positive, and backwards
if it is negative. A curve ends early if the solver fails or runs out of steps.
"""

import contextlib

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model, state_dict
from foodweb_kit.errors import ModelError, SolverError
from foodweb_kit.solvers.runs import make_run

from .scene import Scene
from .vector_field import Box

# ε, as a fraction of the box. The eigenvector misses the manifold by about ε², and the gap at
# the saddle is far less than a pixel. A smaller ε would only take longer to get away.
_NUDGE = 1e-5

# A start within this fraction of the box from an axis is on it, but for rounding error. The margin
# is well above that error and well below the nudge.
_ON_AN_AXIS = 1e-12

# How long an orbit is followed, in units of 1/|λ| for the slower eigenvalue. Growing from the
# nudge to the size of the box takes ln(1/ε), about 12 of them; the rest is for the journey.
_DURATION = 40

# An orbit is dropped at this many times the top of the box. A choice: one that goes a little
# outside may come back.
_ESCAPED = 3

# The solver's error must be well below the nudge, or it could put the orbit on the wrong side.
_TOLERANCE = 1e-8

# A choice: an orbit that winds onto a cycle must not hold up an explorer's frame.
_MAX_STEPS = 1000


def separatrices(scene: Scene, box: Box) -> list[Array]:
    """The orbits that enter each saddle, and that leave each interior one, apart from the axes."""
    curves = []
    size = box[1] - box[0]
    for point in scene.equilibria:
        if not point._spectrum.saddle or point.sliding or len(point._points) > 1:
            continue
        saddle = point._points[0]
        values, vectors = np.linalg.eig(point.jacobian)
        duration = _DURATION / np.abs(values).min()
        for value, vector in zip(values.real, vectors.real.T, strict=True):
            if value > 0 and not saddle.all():
                continue
            nudge = _NUDGE * (vector / np.abs(vector / size).max())
            for start in (saddle + nudge, saddle - nudge):
                if not (start <= _ON_AN_AXIS * size).any():
                    curves.append(
                        _follow(scene.model, saddle, start, np.sign(value) * duration, box)
                    )
    return curves


def _follow(model: Model, saddle: Array, start: Array, until: float, box: Box) -> Array:
    """The saddle and then the orbit from `start`, as far as it can be followed."""
    model = model.at(state_dict(model, start))
    ceiling = _ESCAPED * np.maximum(box[1], saddle)
    parts = [saddle[None]]
    with contextlib.suppress(SolverError, ModelError):
        orbit = make_run(model, until, tolerance=_TOLERANCE, max_steps=_MAX_STEPS, ceiling=ceiling)
        for piece in orbit:
            parts.append(piece.densities(piece.times()))
            if not orbit.densities.all():
                break
    return np.concatenate(parts)

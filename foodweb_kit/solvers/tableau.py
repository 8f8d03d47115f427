"""The coefficients of Dormand and Prince's method of order 8: its Butcher tableau.

A Runge-Kutta step of length h from (t, u) finds one slope at each of its stages,

    k[i] = f(t + C[i] h,  u + h (A[i, 0] k[0] + ... + A[i, i-1] k[i-1])).

SciPy carries the numbers as attributes of `DOP853` that its manual does not mention. This is the
only file that reads them, and `tests/solvers/test_tableau.py` says which one a new SciPy has lost.
"""

import numpy as np
from scipy.integrate import DOP853

from foodweb_kit.arrays import Array

# Stages 0 to 11 make the step. Stage 12 is at the new state, so its slope also starts the next
# step. Stages 13 to 15 serve only the polynomial that fills in between the two ends.
END_STAGE = 12
STAGES = 16


def _stage_weights() -> Array:
    weights = np.zeros((STAGES, STAGES))
    weights[:END_STAGE, :END_STAGE] = DOP853.A
    weights[END_STAGE, :END_STAGE] = DOP853.B
    weights[END_STAGE + 1 :] = DOP853.A_EXTRA
    return weights


A = _stage_weights()
C = np.concatenate([DOP853.C, [1], DOP853.C_EXTRA])

# Weights of the slopes that give the step's difference from one of order 5, and of order 3.
FIFTH_ORDER_ERROR = np.array(DOP853.E5)
THIRD_ORDER_ERROR = np.array(DOP853.E3)

# Weights of the slopes that give the last four terms of the step's polynomial, one to a row.
INTERPOLANT = np.array(DOP853.D)

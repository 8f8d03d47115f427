"""Which stepper takes a problem."""

from foodweb_kit.compiler.jit import COMPILED

from .dormand_prince import DormandPrince
from .lsoda import Lsoda


def choose_stepper(lsoda: bool = False) -> type[DormandPrince] | type[Lsoda]:
    """Dormand-Prince, unless LSODA is asked for or there is no Numba to compile the other."""
    return Lsoda if lsoda or not COMPILED else DormandPrince

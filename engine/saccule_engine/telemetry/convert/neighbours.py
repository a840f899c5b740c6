"""The usual rate among a step's neighbours, against which a jump stands out."""

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline
from saccule_engine.core.triples import Triple


@inline
def _median(rates: Floats, i: int, axis: int) -> float:
    """Of five neighbours, mirrored at the ends."""
    last = len(rates) - 1
    a, b = rates[min(abs(i - 2), last), axis], rates[abs(i - 1), axis]
    c, d = rates[last - abs(last - i - 1), axis], rates[max(last - abs(last - i - 2), 0), axis]
    low, high = max(min(a, b), min(c, d)), min(max(a, b), max(c, d))
    return float(max(min(low, high), min(max(low, high), rates[i, axis])))


@inline
def median_of_five(rates: Floats, i: int) -> Triple:
    return _median(rates, i, 0), _median(rates, i, 1), _median(rates, i, 2)

r"""
The quadrature by which every backend's definite integrals are judged. It shares nothing with this package's own.

Panels are halved until two rules of Gauss agree. A singular point shows as a few panels that never do. The integral
diverges if what is shed around that point does not shrink.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from mpmath import mp
from numpy.polynomial.legendre import leggauss

_RULES = [[(float(t), float(w)) for t, w in zip(*leggauss(n), strict=True)] for n in (8, 13)]

#: The most halvings, and the most panels that may be open at once.
_DEPTH, _PANELS = 120, 64


class Quadrature(NamedTuple):
    """The ``value`` and the integral of the modulus, or else whether the integral ``diverges`` for certain."""

    value: Any = None
    mass: Any = None
    diverges: bool = False


def quadrature(f: Callable[[Any], Any], a: Any, b: Any) -> Quadrature:
    r"""
    Integrate ``f`` along the line from ``a`` to ``b``, to about ten digits. mpmath should be working with 50.

    EXAMPLES::

        sage: from mpmath import mp
        sage: from sage_radint.comparison.quadrature import quadrature
        sage: with mp.workdps(50r):
        ....:     found = [quadrature(f, mp.zero, mp.inf) for f in (lambda t: mp.exp(-t), lambda t: 1r/(1r + t))]
        sage: round(float(found[0].value), 9), found[1].diverges
        (1.0, True)
    """
    g = _on_unit_interval(f, a, b)
    # An irrational first cut keeps poles at simple points, such as the middle, from cancelling by symmetry.
    cut = mp.sqrt(2) - 1
    panels, total = [(mp.zero, cut), (cut, mp.one)], 0
    shed: list[Any] = []
    for _ in range(_DEPTH):
        sums = [[_gauss(g, low, high, rule) for rule in _RULES] for low, high in panels]
        mass = mp.fsum([*shed, *(fine[1] for _, fine in sums)])
        shed.append(0)
        still_open = []
        for (low, high), (coarse, fine) in zip(panels, sums, strict=True):
            if abs(coarse[0] - fine[0]) <= 1e-11 * mass and len(shed) > 2:
                total, shed[-1] = total + fine[0], shed[-1] + fine[1]
            else:
                still_open += [(low, (low + high) / 2), ((low + high) / 2, high)]
        if not mp.isfinite(mass) or len(still_open) > _PANELS:
            return Quadrature()
        if not (panels := still_open):
            return Quadrature(total, mass)
    third = _DEPTH // 3
    return Quadrature(diverges=mp.fsum(shed[-third:]) > 0.95 * mp.fsum(shed[-2 * third : -third]))


def _on_unit_interval(f: Callable[[Any], Any], a: Any, b: Any) -> Callable[[Any], Any]:
    if mp.isinf(a) and mp.isinf(b):
        sign = (mp.sign(b) - mp.sign(a)) / 2
        return lambda t: sign * f(1 / (1 - t) - 1 / t) * (1 / (1 - t) ** 2 + 1 / t**2)
    if mp.isinf(a):
        backwards = _on_unit_interval(f, b, a)
        return lambda t: -backwards(t)
    if mp.isinf(b):
        return lambda t: mp.sign(b) * f(a + mp.sign(b) * t / (1 - t)) / (1 - t) ** 2
    return lambda t: (b - a) * f(a + (b - a) * t)


def _gauss(g: Callable[[Any], Any], low: Any, high: Any, rule: list[tuple[float, float]]) -> tuple[Any, Any]:
    half = (high - low) / 2
    terms = [g(low + half + half * t) * w * half for t, w in rule]
    return mp.fsum(terms), mp.fsum(terms, absolute=True)

r"""
Logands for a differential whose curve and poles are free of parameters, from the tiers that need numbers.

Such a differential is a combination of differentials without parameters, its *components*, with coefficients that
are independent over the number field. It is elementary exactly when they all are.
"""

from collections.abc import Callable, Iterator
from typing import Any

from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, Space
from sage_radint.units.matching import Logand
from sage_radint.units.outcome import LogarithmicPart


def has_components(curve: Curve, r: Factored) -> bool:
    r"""
    Return whether the curve and the poles of `r y\,dx` are free of parameters.

    EXAMPLES::

        sage: from sage_radint.units.components import has_components
        sage: from sage_radint.units.examples import differential
        sage: [has_components(*differential(f"{f}/(x^2 + 1)", "x^2 + 1", 2, ["a"])) for f in ("1/(a*x)", "1/(x + a)")]
        [True, False]
    """
    return not any(f.degree(a) > 0 for f in (curve.q, *_below(curve, r)) for a in curve.space.parameters)


def _below(curve: Curve, r: Factored) -> list[Polynomial]:
    return [p for p, e in r.powers.items() if e < 0 and p.degree(curve.x) > 0]


def component_logands(
    curve: Curve, r: Factored, integrate: Callable[[Curve, Factored], LogarithmicPart]
) -> Iterator[Logand]:
    r"""
    Yield the logands that ``integrate`` finds for the components of `r y\,dx`, and none if it has no components.

    EXAMPLES::

        sage: from sage_radint.units.components import component_logands
        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.hidden import hidden_units
        sage: sorted(u for _, u in component_logands(
        ....:     *differential("(a*x + b)/(x*(x^2 + 1))", "x^2 + 1", 2, ["a", "b"]), hidden_units))
        [(1, -1), (x, 1)]
    """
    if not has_components(curve, r):
        return
    space, cut = curve.space, curve.space.n + 1
    numbers = Space.over(space.base, [str(t) for t in space.generators], [])

    def lowered(f: Polynomial) -> Polynomial:
        return numbers.ring({exponents[:cut]: c for exponents, c in f.iterator_exp_coeff(False)})

    def raised(f: Polynomial) -> Polynomial:
        return space.ring({(*e, *[0] * len(space.parameters)): c for e, c in f.iterator_exp_coeff(False)})

    primes = {lowered(p): j for p, j in curve.multiplicities.items()}
    plain = Curve(numbers, lowered(curve.x), curve.m, lowered(curve.constant), primes)
    numerators: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
    for exponents, c in r.numerator().iterator_exp_coeff(False):
        numerators.setdefault(exponents[cut:], {})[exponents[:cut]] = c
    below = {lowered(p): r.powers[p] for p in _below(curve, r)}
    for numerator in numerators.values():
        part = integrate(plain, Factored(numbers.ring(numerator), below))
        if part.remainder and not part.residue_free:
            return
        yield from ((raised(log_sum.h), tuple(map(raised, log_sum.u))) for log_sum in part.sums)

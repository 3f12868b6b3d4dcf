r"""
The logand of a known shape, in characteristic 0 and with any parameters.

Put `u = \sum u_{ijk} z^k x^j w_i(Y)` with unknowns in `K`. It vanishes to the order `n` at a place if its first `n`
derivatives do. They are taken with `z` constant, and then `z` and `Y` are replaced by their values modulo the prime of
the pole. So this needs no extension field and no lifting.

At an :class:`~sage_radint.units.geometry.orbits.Orbit` the values are `t^m z'` and `t Y'`, where `z'` and `Y'` are
those of the pole's own twist. Each coordinate on the powers of `t` then gives a condition.
"""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from sage.all import QQ, prod

from sage_radint.control.clock import checkpoint
from sage_radint.fields.curve import Curve
from sage_radint.fields.extension import Extension
from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import Vector, solve
from sage_radint.fields.polynomials import Polynomial, coefficient_list, polynomial_at, times
from sage_radint.units.geometry.orbits import Orbit
from sage_radint.units.outcome import LogSum, primitive_logand
from sage_radint.units.pade.search import LogandAnsatz
from sage_radint.units.residues import Pole, reversal

Place = TypeVar("Place", Pole, Orbit)


def logarithms_of_shape(curve: Curve, shape: LogandAnsatz) -> LogSum | None:
    r"""
    Return the logarithms that have the residues of the shape's poles, or ``None`` if the shape was an accident.

    EXAMPLES::

        sage: from sage_radint.units.pade.contact import logarithms_of_shape
        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.residues import poles
        sage: from sage_radint.units.pade.search import Cap, LogandSearch
        sage: curve, r = differential("1/(a*x^2 + b)", "a*x^2 + b", 2, ["a", "b"])
        sage: shape, = LogandSearch(curve, tuple(poles(curve, r))).shapes(Cap(12, 40))
        sage: logarithms_of_shape(curve, shape)
        LogSum(h=z - a, kappa=1/2, u=(x*a, 1))
    """
    pole, order = next(iter(shape.orders.items()))
    u = logand(curve, pole.h, shape.orders, shape.branches, shape.monomials)
    return None if u is None else LogSum(pole.h, pole.kappa * QQ((1, order)), u)


def logand(
    curve: Curve,
    h: Polynomial,
    orders: Mapping[Place, int],
    branches: dict[Polynomial, int],
    monomials: Iterable[tuple[int, int]],
    spare: int = 0,
) -> tuple[Polynomial, ...] | None:
    r"""
    Return a function on the twist of ``h`` that vanishes to these ``orders``, or ``None``.

    A pole stands for its places with `t = 1`. The ``branches`` and ``monomials`` are as in a
    :class:`~sage_radint.units.pade.search.LogandAnsatz`, and the function has ``spare`` more zeros elsewhere.

    EXAMPLES::

        sage: from sage_radint.units.pade.contact import logand
        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.residues import poles
        sage: curve, r = differential("1/(x*(x^3 + a^2))", "x^3 + a^2", 2, ["a"]); pole, = poles(curve, r)
        sage: logand(curve, pole.h, {pole: 3}, {}, [(0, 0), (1, 0)])
        (a, -1)
    """
    space, m = curve.space, curve.m
    count = int(h.degree(space.z))
    monomials = sorted(monomials, key=lambda key: (key[0], -key[1]))
    factors = {i: prod(p for p, e in branches.items() if i * curve.multiplicities[p] % m < e) for i, _ in monomials}
    functions = [(i, curve.x**j * factors[i]) for i, j in monomials]
    zeros = spare + sum(place.degree * n for place, n in orders.items())
    zeros += sum(p.degree(curve.x) * e for p, e in branches.items())
    columns: list[Vector] = [{} for _ in range(len(functions) * count)]
    for number, (place, order) in enumerate(orders.items()):
        pole, local = place.pole if isinstance(place, Orbit) else place, functions
        if pole.at_infinity:
            degrees = {i: i * curve.degree // m - curve.basis_denominator(i).degree(curve.x) for i in factors}
            local = [(i, reversal(f, curve.x, zeros // m - degrees[i])) for i, f in functions]
        for coordinate, twists in enumerate(_twist_values(place, h, list(factors))):
            for level, values in enumerate(_derivatives(pole, order, local, twists)):
                for column, value in zip(columns, values, strict=True):
                    column.update({(number, coordinate, level, k): c for k, c in space.coefficients(value).items()})
    # The first monomial gets the coefficient -1.
    solution = solve(space, columns[count:], columns[0])
    if solution is None:
        return None
    terms = [[Factored(space.ring.zero())] for _ in range(m)]
    terms[functions[0][0]].append(Factored(-functions[0][1]))
    for index, c in solution.items():
        i, f = functions[index // count + 1]
        terms[i].append(c * (f * space.z ** (index % count)))
    return primitive_logand(space, [Factored.sum(group) for group in terms])


def _twist_values(place: Pole | Orbit, h: Polynomial, indices: list[int]) -> list[dict[int, list[Polynomial]]]:
    """Return, for each power of `t`, polynomials proportional to its coefficients in the `z^k t^i`, by `i` and `k`."""
    pole = place.pole if isinstance(place, Orbit) else place
    space, t, m = pole.curve.space, pole.curve.x, pole.curve.m
    z, count, degree = space.z, int(h.degree(space.z)), int(pole.h.degree(space.z))
    powers = pole.field.powers(pole.z, degree) if degree > 1 else [space.ring.one()]
    if isinstance(place, Pole):
        return [dict.fromkeys(indices, powers)]
    own = Extension(space, t, pole.h)
    equation = own.gcd(*(own.reduced(polynomial_at(f, z, z * t**m)) for f in (place.equation, h)))
    monomials = [z**k * t ** (m * k + i) for i in indices for k in range(count)]
    remainders = own.modulo([own.reduced(f) for f in monomials], equation)
    found = []
    for n in range(equation.degree(t)):
        parts = (coefficient_list(f.coefficient({t: n}), z) for f in remainders)
        values = [sum(map(times, part, powers), space.ring.zero()) for part in parts]
        found.append({i: values[k * count : (k + 1) * count] for k, i in enumerate(indices)})
    return found


def _derivatives(
    pole: Pole, order: int, functions: list[tuple[int, Polynomial]], twists: dict[int, list[Polynomial]]
) -> list[list[Polynomial]]:
    """Return the values at the pole of the first derivatives of `f w_i` times ``twists[i]``, by `Q\\,d/dx`."""
    curve, field = pole.curve, pole.field
    indices = sorted(twists)
    basis = zip(indices, _basis_values(pole, indices), strict=True)
    products = iter(field.proportional([times(w, value) for i, w in basis for value in twists[i]]))
    values = {i: [next(products) for _ in twists[i]] for i in indices}
    rates = {i: curve.basis_rate(i) for i in indices} if order > 1 else {}
    levels = []
    for left in reversed(range(order)):
        checkpoint()
        levels.append(field.proportional([times(f, value) for i, f in functions for value in values[i]]))
        if left:
            functions = [(i, curve.Q * f.derivative(curve.x) + rates[i] * f) for i, f in functions]
            if order > 4 and field.prime.lt().degree(curve.x) == field.prime.lt().total_degree():
                modulus = [field.prime**left]
                functions = [(i, f.reduce(modulus)) for i, f in functions]
    return levels


def _basis_values(pole: Pole, indices: list[int]) -> list[Polynomial]:
    """Return polynomials proportional to the values of the `w_i(Y)` at the pole."""
    curve, field = pole.curve, pole.field
    one = curve.space.ring.one()
    values = [one]
    for low, high in zip(indices, indices[1:], strict=False):
        top, bottom = field.ratio_power(pole.ordinate, high - low)
        for p, j in curve.multiplicities.items():
            if e := high * j // curve.m - low * j // curve.m:
                above, below = field.ratio_power((one, p), e)
                top, bottom = top * above, bottom * below
        top, bottom = field.ratio(top, bottom)
        values = field.proportional([*(times(f, bottom) for f in values), times(values[-1], top)])
    return values

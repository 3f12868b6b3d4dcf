r"""
The logand of a known shape, in characteristic 0 and with any parameters.

Put `u = \sum u_{ijk} z^k x^j w_i(Y)` with unknowns in `K`. It vanishes to the order `n` at a place if its first `n`
derivatives do. They are taken with `z` constant, and then `z` and `Y` are replaced by their values modulo the prime of
the pole. So this needs no extension field, no factorisation and no lifting.
"""

from sage.all import prod

from sage_radint.control.clock import checkpoint
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import Vector, solve
from sage_radint.fields.polynomials import Polynomial, times
from sage_radint.units.outcome import LogSum
from sage_radint.units.residues import Pole, reversal
from sage_radint.units.shapes import Shape
from sage_radint.units.tidy import primitive_logand


def logarithms_of_shape(curve: Curve, shape: Shape) -> LogSum | None:
    r"""
    Return the logarithms that have the residues of the shape's poles, or ``None`` if the shape was an accident.

    EXAMPLES::

        sage: from sage_radint.units.contact import logarithms_of_shape
        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.residues import poles
        sage: from sage_radint.units.shapes import Cap, Search
        sage: curve, r = differential("1/(a*x^2 + b)", "a*x^2 + b", 2, ["a", "b"])
        sage: shape, = Search(curve, tuple(poles(curve, r))).shapes(Cap(12, 40))
        sage: logarithms_of_shape(curve, shape)
        LogSum(h=z - a, kappa=1/2, u=(x*a, 1))
    """
    space, m = curve.space, curve.m
    h = next(iter(shape.orders)).h
    count = int(h.degree(space.z))
    monomials = sorted(shape.monomials, key=lambda key: (key[0], -key[1]))
    branches = shape.branches.items()
    factors = {i: prod(p for p, e in branches if i * curve.multiplicities[p] % m < e) for i, _ in monomials}
    functions = [(i, curve.x**j * factors[i]) for i, j in monomials]
    zeros = sum(pole.degree * n for pole, n in shape.orders.items()) + sum(p.degree(curve.x) * e for p, e in branches)
    columns: list[Vector] = [{} for _ in range(len(functions) * count)]
    for number, (pole, order) in enumerate(shape.orders.items()):
        local = functions
        if pole.at_infinity:
            local = [(i, reversal(f, curve.x, zeros // m - int(curve.basis_degree(i)))) for i, f in functions]
        for level, values in enumerate(_derivatives(pole, order, local, count)):
            for column, value in zip(columns, values, strict=True):
                column.update({(number, level, key): c for key, c in space.coefficients(value).items()})
    # The first monomial gets the coefficient -1.
    solution = solve(space, columns[count:], columns[0])
    if solution is None:
        return None
    terms = [[Factored(space.ring.zero())] for _ in range(m)]
    terms[functions[0][0]].append(Factored(-functions[0][1]))
    for index, c in solution.items():
        i, f = functions[index // count + 1]
        terms[i].append(c * (f * space.z ** (index % count)))
    return LogSum(h, shape.kappa, primitive_logand(space, [Factored.sum(group) for group in terms]))


def _derivatives(pole: Pole, order: int, functions: list[tuple[int, Polynomial]], count: int) -> list[list[Polynomial]]:
    """Return the values at the pole of the first derivatives of `z^k f w_i`, by the derivation `Q\\,d/dx`."""
    chart, field = pole.chart, pole.field
    indices = sorted({i for i, _ in functions})
    basis = _basis_values(pole, indices)
    powers = field.powers(pole.z, count) if count > 1 else [chart.space.ring.one()]
    products = field.proportional([times(w, power) for w in basis for power in powers])
    values = {i: products[k * count : (k + 1) * count] for k, i in enumerate(indices)}
    rates = {i: chart.basis_rate(i) for i in indices} if order > 1 else {}
    levels = []
    for left in reversed(range(order)):
        checkpoint()
        levels.append(field.proportional([times(f, value) for i, f in functions for value in values[i]]))
        if left:
            functions = [(i, chart.Q * f.derivative(chart.x) + rates[i] * f) for i, f in functions]
            if order > 4 and field.prime.lt().degree(chart.x) == field.prime.lt().total_degree():
                modulus = [field.prime**left]
                functions = [(i, f.reduce(modulus)) for i, f in functions]
    return levels


def _basis_values(pole: Pole, indices: list[int]) -> list[Polynomial]:
    """Return polynomials proportional to the values of the `w_i(Y)` at the pole."""
    chart, field = pole.chart, pole.field
    one = chart.space.ring.one()
    values = [one]
    for low, high in zip(indices, indices[1:], strict=False):
        top, bottom = field.power(pole.ordinate, high - low)
        for p, j in chart.multiplicities.items():
            if e := high * j // chart.m - low * j // chart.m:
                above, below = field.power((one, p), e)
                top, bottom = top * above, bottom * below
        top, bottom = field.ratio(top, bottom)
        values = field.proportional([*(times(f, bottom) for f in values), times(values[-1], top)])
    return values

r"""
Creative telescoping: the differential equation in a parameter `t` that an integral of `f` obeys.

The function `y = f/Dg` must have rational logarithmic derivatives in a generator `g` and in `t`. Only those are read,
so the identity holds on every branch. The derivatives `\partial_t^k y = r_k y` are more columns of the system for
`n = 1`. Its bounds are proved, so the first column that depends on those before it gives the least order.
"""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from sage.all import SR, OrePolynomialRing, PolynomialRing, QQbar, log, number_field_elements_from_algebraics
from sage.symbolic.expression import Expression

from sage_radint.arguments import symbolic, variable, within_limit
from sage_radint.control.clock import require_main_thread, step
from sage_radint.control.errors import Undecided
from sage_radint.expressions.floats import Floats
from sage_radint.expressions.terms import operation
from sage_radint.expressions.tree import Tree
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import without_common_factor
from sage_radint.fields.polynomials import Polynomial, scaled
from sage_radint.fields.support import radicals_of
from sage_radint.parallel.hyperexponential import Hyperexponential
from sage_radint.reduction.change import angle_changes, preimages
from sage_radint.reduction.hyperexponential import as_function_of
from sage_radint.reduction.parametrisation import parametrisations
from sage_radint.symbolic.answer import Writer
from sage_radint.symbolic.reading.reader import read


def telescoper(f: Any, x: Any, t: Any, timeout: Any = 60) -> tuple[Any, Expression]:
    r"""
    Return the operator `L` of least order in `d/dt`, and the certificate `G`, with `L f = dG/dx`.

    ``f`` is a rational function times radicals, symbolic powers and an exponential of a rational function, in ``x`` or
    one generator. Anything else, or more than ``timeout`` seconds, raises a ``ValueError`` that names the cause.

    EXAMPLES::

        sage: from sage_radint import telescoper
        sage: t = var("t"); telescoper(exp(t*x)/sqrt(1 - x^2), x, t)
        (t*Dt^2 + Dt - t, (x^2 - 1)*e^(t*x)/sqrt(-x^2 + 1))
    """
    require_main_thread()
    f, x, t = Floats(symbolic(f, "the integrand")).exact, variable(f, x), variable(f, t)
    if x.is_trivially_equal(t) or f.is_trivial_zero():
        raise ValueError("the integrand must not be zero, and the variable must differ from the parameter")
    return within_limit(lambda: _telescoper(f, x, t), timeout)


def _telescoper(f: Expression, x: Expression, t: Expression) -> tuple[Any, Expression]:
    step("reading the integrand")
    tree, rates = Tree(x), [_logarithmic_derivative(f, v) for v in (x, t)]
    reading = read(tree, tree.node(rates[0]), constants=[t], beside=[tree.node(rates[1])])
    writer = Writer(reading.spelling, f, x)
    constants = {a: reading.spelling.variables[a] for a in reading.element.tower.space.parameters}
    if other := [c for c in constants.values() if not c.is_symbol()]:
        raise Undecided(f"The logarithmic derivatives must be rational in {t} and in symbols, but hold {other[0]}.")
    letter = next(a for a, c in constants.items() if c.has(t))
    for in_x, in_t, i in _in_generators(reading.element, reading.beside[0], depth=2):
        tower = in_x.tower
        g, slope = tower.space.generators[i], tower.derivatives[i]
        first, second = (as_function_of(e, i) for e in ((in_x - tower.logarithmic_derivative(slope)) / slope, in_t))
        if first is not None and second is not None and not writer.spelling(tower).variables[g].has(t):
            coefficients, v = _least_relation(Hyperexponential(tower.space, g, first), letter, second)
            *_, multiple = preimages((tower(v) / slope).cancelled())
            operator = _operator([reading.spelling(reading.element.tower(c)) for c in coefficients], constants, t)
            return operator, writer.element(multiple) * f if v else SR(0)
    raise Undecided(
        f"The logarithmic derivatives of the integrand must be rational in {x}, or in one generator that is free of "
        f"{t}. They are {rates[0]} and {rates[1]}."
    )


def _logarithmic_derivative(f: Expression, v: Expression) -> Expression:
    """Return it factor by factor, so that radicals and exponentials cancel at once."""
    if not f.has(v):
        return SR(0)
    if operation(f) == "*":
        return sum(_logarithmic_derivative(factor, v) for factor in f.operands())
    if operation(f) == "^":
        base, exponent = f.operands()
        return exponent * _logarithmic_derivative(base, v) + exponent.diff(v) * log(base)
    return f.operands()[0].diff(v) if operation(f) == "exp" else f.diff(v) / f


def _in_generators(first: Element, second: Element, depth: int) -> Iterator[tuple[Element, Element, int]]:
    """Yield the two elements with the index of each generator, and then so after each change of variable."""
    tower = first.tower
    indices = [i for i, slope in enumerate(tower.derivatives) if slope]
    yield from ((first, second, i) for i in indices)
    for i in indices if depth else ():
        roots = (islice(parametrisations(tower, j, i), 1) for j in radicals_of([first, second]))
        for change in chain(angle_changes(tower, i), *roots):
            yield from _in_generators(change.image(first), change.image(second), depth - 1)


def _least_relation(y: Hyperexponential, t: Polynomial, rate: Factored) -> tuple[list[Polynomial], Factored]:
    r"""Return coprime `c_k` and `v`, with `\sum c_k \partial_t^k y = \partial_g (v y)`. The ``rate`` is that in `t`."""
    columns = [one := Factored(y.space.ring.one())]
    while (found := y.reduce(columns[-1], columns[:-1])).remainder:
        step(f"looking for an operator of order {len(columns)}")
        columns.append((columns[-1].derivative(t) + columns[-1] * rate).cancelled())
    coefficients = without_common_factor(Factored.common_factor([*(-c for c in found.coefficients), one])[1])
    coefficients = without_common_factor([scaled(c, ~coefficients[-1].lc()) for c in coefficients])
    v = (found.v * Factored(coefficients[-1])).cancelled()
    if Factored.sum([r * c for r, c in zip(columns, coefficients, strict=True)]) != v.derivative(y.g) + v * y.rate:
        raise Undecided("An operator was found, but it failed its exact check.")
    return coefficients, v


def _operator(coefficients: list[Expression], constants: dict[Any, Expression], t: Expression) -> Any:
    """Return the element of Sage's Ore ring, over the least number field that holds the coefficients."""
    names = ",".join(sorted(map(str, constants.values()), key=lambda name: (name != str(t), name)))
    polynomials = [c.expand().polynomial(ring=PolynomialRing(QQbar, names)) for c in coefficients]
    values = [a for p in polynomials for a in p.coefficients()]
    numbers, images, _ = number_field_elements_from_algebraics(values, minimal=True, embedded=True)
    field, image = PolynomialRing(numbers, names).fraction_field(), dict(zip(values, images, strict=True))
    ring = OrePolynomialRing(field, field.derivation(field.gen()), f"D{t}")
    return ring([field.ring()({e: image[a] for e, a in p.dict().items()}) for p in polynomials])

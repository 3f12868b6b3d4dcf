r"""
The telescoper of an expression `f`, which is read through its two logarithmic derivatives.

Only those enter, so the identity holds on every branch. In a generator `g` other than `x`, the function that must be
hyperexponential is `f/Dg`.
"""

import operator
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from sage.all import QQ, SR, I, NumberField, PolynomialRing, QQbar, log
from sage.symbolic.operators import mul_vararg

from sage_radint.control.clock import step
from sage_radint.control.errors import Undecided
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.size import shortest
from sage_radint.expressions.terms import operation
from sage_radint.expressions.tree import Tree
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.support import radicals_of
from sage_radint.parallel.hyperexponential import Hyperexponential
from sage_radint.parallel.telescoping import Telescoper
from sage_radint.reduction.angles import angle_changes
from sage_radint.reduction.change import Change
from sage_radint.reduction.hyperexponential import as_function_of
from sage_radint.reduction.parametrisation import parametrisations
from sage_radint.symbolic.answer import Writer
from sage_radint.symbolic.reading.reader import read
from sage_radint.symbolic.spelling import Expression, Spelling

#: The most changes of variable in a row.
DEPTH = 2


def telescope(f: Expression, x: Expression, t: Expression) -> tuple[list[Any], Expression]:
    r"""
    Return the coefficients of the least operator `L` in `d/dt`, and `G`, with `L f = dG/dx`, for a nonzero exact ``f``.

    The coefficients are polynomials in ``t`` and then the other parameters.

    EXAMPLES::

        sage: from sage_radint.symbolic.telescoping import telescope
        sage: t = var("t"); telescope(exp(-t*x^2), x, t)
        ([1, 2*t], x*e^(-t*x^2))
    """
    step("reading the integrand")
    tree = Tree(x)
    in_x, in_t = (tree.node(_logarithmic_derivative(f, v)) for v in (x, t))
    reading = read(tree, in_x, constants=[t], beside=[in_t])
    letters = _parameters(reading.spelling, t)
    writer = Writer(reading.spelling, f, x)
    for rate, parameter_rate, i in _generators(reading.element, reading.beside[0], DEPTH):
        tower = rate.tower
        g, slope = tower.space.generators[i], tower.derivatives[i]
        if writer.spelling(tower).variables[g].has(t):
            continue
        first = as_function_of((rate - tower.logarithmic_derivative(slope)) / slope, i)
        second = as_function_of(parameter_rate, i)
        if first is not None and second is not None:
            found = _checked(Hyperexponential(tower.space, g, first), letters[0], second)
            certificate = _written((tower(found.v) / slope).cancelled(), writer) * f if found.v else SR(0)
            _confirm(found, f, certificate, reading.spelling, t, x)
            return _in_own_ring(found.coefficients, letters, reading.spelling), certificate
    raise Undecided(_cause(f, x, t))


def _logarithmic_derivative(f: Expression, v: Expression) -> Expression:
    """Return it factor by factor, so that radicals and exponentials cancel at once."""
    if not f.has(v):
        return SR(0)
    if f.operator() is mul_vararg:
        return sum(_logarithmic_derivative(factor, v) for factor in f.operands())
    if f.operator() is operator.pow:
        base, exponent = f.operands()
        from_exponent = exponent.derivative(v) * log(base) if exponent.has(v) else 0
        return exponent * _logarithmic_derivative(base, v) + from_exponent
    return f.operands()[0].derivative(v) if operation(f) == "exp" else f.derivative(v) / f


def _parameters(spelling: Spelling, t: Expression) -> list[Any]:
    """Return the parameters of the tower, that for ``t`` first and the others by name. They must all be symbols."""
    meanings = {a: spelling.variables[a] for a in spelling.tower.space.parameters}
    for c in meanings.values():
        if c.has(t) and not c.is_symbol():
            raise Undecided(f"The logarithmic derivatives of the integrand must be rational in {t}, but they hold {c}.")
        if not c.is_symbol():
            raise Undecided(f"The constants must be symbols or algebraic numbers, so put a symbol in the place of {c}.")
    return sorted(meanings, key=lambda a: (not meanings[a].has(t), str(meanings[a])))


def _generators(first: Element, second: Element, depth: int) -> Iterator[tuple[Element, Element, int]]:
    """Yield the two elements with the index of each generator, and then so after each change of variable."""
    tower = first.tower
    indices = [i for i, slope in enumerate(tower.derivatives) if slope]
    yield from ((first, second, i) for i in indices)
    for i in indices if depth else ():
        roots = (islice(parametrisations(tower, j, i), 1) for j in radicals_of([first, second]))
        for change in chain(angle_changes(tower, i), *roots):
            yield from _generators(change.image(first), change.image(second), depth - 1)


def _checked(y: Hyperexponential, t: Any, rate: Factored) -> Telescoper:
    found = Telescoper.of(y, t, rate)
    step("checking the operator")
    assert found.holds(y, t, rate), "a solution of the linear system is a telescoper"
    return found


def _written(element: Element, writer: Writer) -> Expression:
    """Return an element in the generator in which it is shortest."""
    forms = [element]
    while isinstance(forms[-1].tower, Change) and (earlier := forms[-1].tower.preimage(forms[-1])):
        forms.append(earlier)
    return shortest(map(writer.element, forms))


def _confirm(found: Telescoper, f: Expression, G: Expression, spelling: Spelling, t: Expression, x: Expression) -> None:
    """Test the written certificate at sample points, since Sage may rewrite a product across branches."""
    terms, derivative = [], f
    for c in found.coefficients:
        terms.append(spelling(spelling.tower(c)) * derivative)
        derivative = derivative.derivative(t)
    if check_antiderivative(sum(terms[1:], terms[0] + 1), G + x, x) is False:
        raise Undecided("An operator was found, but its certificate could not be confirmed on every branch.")


def _in_own_ring(coefficients: tuple[Any, ...], letters: list[Any], spelling: Spelling) -> list[Any]:
    """Return the polynomials in the user's symbols, over the rationals or a number field with its complex values."""
    space, numbers = spelling.tower.space, QQ
    if not all(a.is_rational() for c in coefficients for a in c.coefficients()):
        generator = QQbar(spelling.scalar(space.base.gen()))
        numbers = NumberField(space.base.polynomial(), "I" if generator == I else "alpha", embedding=generator)
    ring = PolynomialRing(numbers, ",".join(str(spelling.variables[a]) for a in letters))
    values = dict(zip(letters, ring.gens(), strict=True))
    images = [values.get(v, ring.zero()) for v in space.ring.gens()]
    if space.base is not QQ:
        coefficients = tuple(c.map_coefficients(lambda a: numbers(a.polynomial()), numbers) for c in coefficients)
    return [ring(c(*images)) for c in coefficients]


def _cause(f: Expression, x: Expression, t: Expression) -> str:
    """Return why there is no generator, with a logarithmic derivative that is not rational in ``x``."""
    rates = {v: _logarithmic_derivative(f, v) for v in (t, x)}
    v = next((v for v, rate in rates.items() if not rate.is_rational_expression()), x)
    return (
        "The integrand must be a rational function times radicals, powers and an exponential of a rational function, "
        f"in {x} or in one generator that is free of {t}. But its logarithmic derivative in {v} is {rates[v]}."
    )

r"""
A polynomial in a primitive `\theta`, integrated by parts from its top coefficient down.

The coefficient of `\theta^k` must have an integral `A + c\theta` in the tower for `k > 0`. The last one is free to need
kernels, as it does for `e^x \log x` and `\operatorname{erf}(x)^2`.
"""

from collections.abc import Callable

from sage_radint.fields.element import Element
from sage_radint.fields.support import generators_of, radicals_of
from sage_radint.fields.tower import Kind
from sage_radint.reduction.change import Change
from sage_radint.reduction.gamma.eigenfunctions import combination
from sage_radint.reduction.gamma.variables import coefficients_in
from sage_radint.reduction.integral import Integral


def by_parts(f: Element, integrate: Callable[[Element], Integral]) -> tuple[Element, Element] | None:
    r"""
    Return `v` and `f - Dv`, where that is free of a primitive in which ``f`` is a polynomial, or ``None``.

    The function ``integrate`` is applied to the coefficients.

    EXAMPLES:

    With `s = e^x` and `t = \log x`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.gamma.by_parts import by_parts
        sage: from sage_radint.reduction.strategy import integrate_element
        sage: T = Tower(Space.over(QQ, ["x", "s", "t"], [])); x, s, t = map(T.generator, range(3))
        sage: T.derivatives[:] = T(1), s, 1/x
        sage: by_parts(s*t, integrate_element)
        (s*t, (-s)/x)
    """
    present = generators_of(f)
    if len(present) < 3:  # A kernel needs one more transcendental function.
        return None
    for j in reversed(present):
        if _is_polynomial_in(f, j, present) and (found := _descent(f, j, integrate)):
            return found
    return None


def _is_polynomial_in(f: Element, j: int, present: list[int]) -> bool:
    tower, t = f.tower, f.tower.space.generators[j]
    if tower.kind(j) is not Kind.PRIMITIVE or j == 0 or not f.involves(t):
        return False
    inner = [*(tower.derivatives[i] for i in present), *(tower.radicals[i].radicand for i in radicals_of([f]))]
    poles = [p for r in f.terms.values() for p, e in r.powers.items() if e < 0]
    return not any(element.involves(t) for element in inner) and not any(p.degree(t) > 0 for p in poles)


def _descent(f: Element, j: int, integrate: Callable[[Element], Integral]) -> tuple[Element, Element] | None:
    tower, theta = f.tower, f.tower.generator(j)
    coefficients, v = coefficients_in(f, tower.space.generators[j]), tower(0)
    for k in range(len(coefficients) - 1, 0, -1):
        if not coefficients[k]:
            continue
        if (found := _in_tower(coefficients[k], j, integrate)) is None:
            return None
        a, c = found
        v += a * theta**k + c * theta ** (k + 1) / (k + 1)
        coefficients[k - 1] = (coefficients[k - 1] - k * a * tower.derivatives[j]).cancelled()
    return v, coefficients[0]


def _in_tower(f: Element, j: int, integrate: Callable[[Element], Integral]) -> tuple[Element, Element] | None:
    r"""Return `A` and the constant `c` for which the integral of ``f`` is `A + c\theta`, or ``None``."""
    tower, a = f.tower, f.tower(0)
    for part in integrate(f).parts:
        element: Element | None = part.primitive.element
        while element is not None and element.tower is not tower and isinstance(element.tower, Change):
            element = element.tower.preimage(element)
        if element is None:
            return None
        a += element
    if not (rest := (f - tower.derivative(a)).cancelled()):
        return a, tower(0)
    primitives = [i for i in range(tower.space.n) if tower.kind(i) is Kind.PRIMITIVE]
    if (multiples := combination(rest, [tower.derivatives[i] for i in primitives])) is None:
        return None
    others = [tower.generator(i) * c for i, c in zip(primitives, multiples, strict=True) if i != j]
    return Element.sum([a, *others]), tower(multiples[primitives.index(j)])

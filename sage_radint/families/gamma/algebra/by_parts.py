r"""
A polynomial in a primitive `\theta`, integrated by parts from its top coefficient down.

The coefficient of `\theta^k` must have an integral `A + c\theta` in the tower for `k > 0`. The last one is free to need
kernels, as it does for `e^x \log x` and `\operatorname{erf}(x)^2`.
"""

from collections.abc import Callable

from sage_radint.fields.element import Element
from sage_radint.fields.support import generators_of, radicals_of
from sage_radint.fields.tower import Kind
from sage_radint.fields.univariate import coefficients, pole_orders
from sage_radint.parallel.system import constant_multiples
from sage_radint.reduction.chains import preimages
from sage_radint.reduction.integral import Integral


def without_primitive(f: Element, integrate: Callable[[Element], Integral]) -> tuple[Element, Element] | None:
    r"""
    Return `v` and `f - Dv`, where that is free of a primitive in which ``f`` is a polynomial, or ``None``.

    The function ``integrate`` is applied to the coefficients.

    EXAMPLES:

    With `s = e^x` and `t = \log x`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.families.gamma.algebra.by_parts import without_primitive
        sage: from sage_radint.reduction.strategy import integrate_element
        sage: T = Tower(Space.over(QQ, ["x", "s", "t"], [])); x, s, t = map(T.generator, range(3))
        sage: T.derivatives[:] = T(1), s, 1/x
        sage: without_primitive(s*t, integrate_element)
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
    return not any(element.involves(t) for element in inner) and not any(pole_orders(r, t) for r in f.terms.values())


def _descent(f: Element, j: int, integrate: Callable[[Element], Integral]) -> tuple[Element, Element] | None:
    tower, theta = f.tower, f.tower.generator(j)
    pending, v = coefficients(f, tower.space.generators[j]), tower(0)
    for k in range(len(pending) - 1, 0, -1):
        if not pending[k]:
            continue
        if (found := _in_tower(pending[k], j, integrate)) is None:
            return None
        a, c = found
        v += a * theta**k + c * theta ** (k + 1) / (k + 1)
        pending[k - 1] = (pending[k - 1] - k * a * tower.derivatives[j]).cancelled()
    return v, pending[0]


def _in_tower(f: Element, j: int, integrate: Callable[[Element], Integral]) -> tuple[Element, Element] | None:
    r"""Return `A` and the constant `c` for which the integral of ``f`` is `A + c\theta`, or ``None``."""
    tower, a = f.tower, f.tower(0)
    for part in integrate(f).parts:
        element = next((each for each in preimages(part.primitive.element) if each.tower is tower), None)
        if element is None:
            return None
        a += element
    if not (rest := (f - tower.derivative(a)).cancelled()):
        return a, tower(0)
    primitives = [i for i in range(tower.space.n) if tower.kind(i) is Kind.PRIMITIVE]
    multiples = constant_multiples(rest, [tower.derivatives[i] for i in primitives], in_order=True)
    if multiples is None:
        return None
    others = [tower.generator(i) * c for i, c in zip(primitives, multiples, strict=True) if i != j]
    return Element.sum([a, *others]), tower(multiples[primitives.index(j)])

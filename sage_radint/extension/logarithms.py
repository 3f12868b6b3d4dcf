r"""
Logarithms of elements of a radical extension `L`, and sums of conjugate ones.

The integrator may work in another tower, after changes of variable. Whatever it finds is taken back to `L` here.
"""

from dataclasses import dataclass
from typing import Any

from sage.all import SR, Expression, PolynomialRing, log

from sage_radint.control.errors import Undecided
from sage_radint.expressions.root_sum import root_sum
from sage_radint.extension.base import expression_of
from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Polynomial, coefficient_list, factor
from sage_radint.fields.univariate import coefficients
from sage_radint.parallel import primitive
from sage_radint.reduction.change import Change, preimages

OUTSIDE = "An antiderivative was found, but it needs a radical that is not in the extension."


@dataclass(frozen=True, eq=False, repr=False)
class ExtensionLogarithm:
    r"""
    The function ``coefficient * log(argument)``, where both are in `L` and the first is constant.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: L = RadicalExtension(x^2 + 1, 2)
        sage: u, = L.integrate(3/L.y).logarithms; u, u.coefficient, u.argument, u.derivative() == 3/L.y
        (3*log(x + y), 3, x + y, True)
    """

    coefficient: Any
    argument: Any

    def __repr__(self) -> str:
        return _product(self.coefficient, f"log({self.argument})")

    def derivative(self) -> Any:
        """Return the derivative, in `L`."""
        return self.coefficient * self.argument.derivative() / self.argument

    def expression(self, y: Expression | None = None) -> Expression:
        """Return the symbolic form, with ``y`` for the radical: by default, the principal root."""
        return expression_of(self.coefficient, y) * log(expression_of(self.argument, y))


Logarithm = ExtensionLogarithm  # The name in released pickles.


@dataclass(frozen=True, eq=False, repr=False)
class ConjugateLogarithms:
    r"""
    The sum of ``coefficient * log(argument)`` over the roots `z` of ``polynomial``. All three are in `L[z]`.

    The polynomial is monic and irreducible over the constants.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: L = RadicalExtension(1 - x^2, 2)
        sage: u, = L.integrate(1/L.y).logarithms; u.polynomial, u.derivative() == 1/L.y
        (z^2 + 1, True)
    """

    polynomial: Polynomial
    coefficient: Polynomial
    argument: Polynomial

    def __repr__(self) -> str:
        body = _product(self.coefficient, f"log({self.argument})")
        return f"root_sum({self.polynomial}, {body}, {self.polynomial.variable_name()})"

    def derivative(self) -> Any:
        """Return the derivative, in `L`."""
        h, u = self.polynomial, self.argument
        slope = u.parent()([c.derivative() for c in u.list()])
        # The sum of g over the roots of h is the residue of g h'/h at infinity.
        return (self.coefficient * slope * u.inverse_mod(h) * h.derivative() % h)[h.degree() - 1]

    def expression(self, y: Expression | None = None) -> Expression:
        """Return the symbolic form, with ``y`` for the radical: by default, the principal root."""
        z = SR.symbol(self.polynomial.variable_name())
        parts = (self.polynomial, self.coefficient, self.argument)
        h, coefficient, argument = (sum(expression_of(c, y) * z**k for k, c in enumerate(f.list())) for f in parts)
        return root_sum(h, coefficient * log(argument), z)


AnyLogarithm = ExtensionLogarithm | ConjugateLogarithms


def _product(coefficient: Any, text: str) -> str:
    if coefficient == 1 or coefficient == -1:
        return text if coefficient == 1 else f"-{text}"
    return f"({coefficient})*{text}" if " " in repr(coefficient) else f"{coefficient}*{text}"


def taken_back(element: Element, field: Any) -> Any:
    r"""
    Return in the extension ``field`` an element of its tower, of a copy of that, or of any change of variable in it.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: from sage_radint.extension.logarithms import Change, taken_back
        sage: L = RadicalExtension(x + 1, 2); U = Change(L.tower, 0, L.y.value)
        sage: taken_back(U.generator(0)^3, L)
        (x + 1)*y
    """
    *_, element = preimages(element)
    radicals = [j for monomial in element.terms for j, _ in monomial]
    if isinstance(element.tower, Change) or any(j >= len(field.tower.radicals) for j in radicals):
        raise Undecided(OUTSIDE)
    return field(Element(field.tower, element.terms).cancelled())


def logarithms_in(field: Any, found: Any) -> tuple[AnyLogarithm, ...]:
    r"""
    Return the logarithms that the integrator has ``found`` as logarithms over the extension ``field``.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: from sage_radint.extension.logarithms import logarithms_in, primitive
        sage: L = RadicalExtension(x + 1, 2); one = L.tower(1)
        sage: logarithms_in(L, [primitive.Arctanh(one, L.y.value, one.rational())])
        (...1/2*log(1 + y)...)
    """
    spare = str(field.tower.space.z)
    ring = PolynomialRing(field, spare + "_" * (spare == field.variable_name()))
    logarithms: list[AnyLogarithm] = []
    for each in found:
        if isinstance(each, primitive.Logarithm) and each.roots is not None:
            parts = (each.argument.tower(each.roots), each.coefficient, each.argument)
            in_z = (ring([taken_back(c, field) for c in coefficients(f, field.tower.space.z)]) for f in parts)
            logarithms.append(ConjugateLogarithms(*in_z))
        elif isinstance(each, primitive.Logarithm):
            logarithms.append(ExtensionLogarithm(taken_back(each.coefficient, field), taken_back(each.argument, field)))
        elif isinstance(each, primitive.Arctanh):
            equation = each.d.denominator() * field.tower.space.z**2 - each.d.numerator()
            scale, u = (taken_back(element, field) for element in (each.coefficient, each.argument))
            logarithms += _over_roots(equation, ring(scale / 2), ring([1, u]))
        else:
            logarithms += [u for log_sum in each.sums for u in _on_curve(each, log_sum, ring)]
    return tuple(_merged(logarithms))


def _on_curve(found: primitive.CurveLogarithms, log_sum: Any, ring: Any) -> list[AnyLogarithm]:
    r"""Write a :class:`~sage_radint.units.outcome.LogSum` as sums over `\gamma`, for which `z` now stands."""
    curve, tower, field = found.curve, found.y.tower, ring.base_ring()
    z, gamma = curve.space.z, ring.gen()

    def lifted(f: Polynomial, times: Element) -> Polynomial:
        terms = enumerate(coefficient_list(f, z))
        return sum((taken_back(times * tower(c), field) * gamma ** (curve.m * k) for k, c in terms if c), ring.zero())

    argument = sum(lifted(u, found.y**i / curve.basis_denominator(i)) * gamma**i for i, u in enumerate(log_sum.u))
    kappa = lifted(log_sum.kappa.numerator(), found.coefficient / log_sum.kappa.denominator())
    return _over_roots(log_sum.h.subs({z: z**curve.m}), kappa, argument)


def _over_roots(equation: Polynomial, kappa: Polynomial, u: Polynomial) -> list[AnyLogarithm]:
    """Return the sum of ``kappa/z * log(u)`` over the roots of ``equation``, one irreducible factor at a time."""
    ring, field = u.parent(), u.base_ring()
    z = field.tower.space.z
    logarithms: list[AnyLogarithm] = []
    for prime in factor(equation)[1]:
        if prime.degree(z) > 0:
            h = ring([field(c) for c in coefficient_list(prime, z)]).monic()
            coefficient, argument = kappa * ring.gen().inverse_mod(h) % h, u % h
            if h.degree() == 1:
                logarithms.append(ExtensionLogarithm(coefficient[0], argument[0]))
            else:
                logarithms.append(ConjugateLogarithms(h, coefficient, argument))
    return logarithms


def _merged(logarithms: list[AnyLogarithm]) -> list[AnyLogarithm]:
    """Join two logarithms whose arguments have a constant ratio or product, and drop those that are constant."""
    kept: list[ExtensionLogarithm] = []
    single = [u for u in logarithms if isinstance(u, ExtensionLogarithm) and u.argument.derivative()]
    for u in single:
        for k, v in enumerate(kept):
            if signs := [sign for sign in (1, -1) if not (u.argument / v.argument**sign).derivative()]:
                forms = (
                    ExtensionLogarithm(a.coefficient + signs[0] * b.coefficient, a.argument)
                    for a, b in ((v, u), (u, v))
                )
                kept[k] = min(forms, key=lambda form: (repr(form).count("-"), len(repr(form))))
                break
        else:
            kept.append(u)
    return [*(u for u in kept if u.coefficient), *(u for u in logarithms if isinstance(u, ConjugateLogarithms))]

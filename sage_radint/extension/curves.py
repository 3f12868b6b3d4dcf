r"""
Integrals in any of Sage's function fields over a number field, with the answer in that field.
"""

from dataclasses import dataclass
from typing import Any

from sage.all import QQ, SR, Expression, NumberFields, PolynomialRing, arctan, arctanh, function, log, sqrt
from sage.symbolic.integration.integral import indefinite_integral as held_integral

from sage_radint.curves.genus_one import as_double_cover
from sage_radint.curves.integration import integrate_function
from sage_radint.curves.logarithms import SumOverRoots
from sage_radint.curves.models import PlaneModel
from sage_radint.extension.expressions import expression_of, rational_expression
from sage_radint.extension.function_fields import steps_of
from sage_radint.extension.integrals import Antiderivative, ExtensionIntegral, limited
from sage_radint.extension.logarithms import ConjugateLogarithms, Logarithm
from sage_radint.families.closed_form import closed_form
from sage_radint.reduction.integral import Witness
from sage_radint.symbolic.integration import integrate_expression


@dataclass(frozen=True, eq=False, repr=False)
class FieldLogarithms(ConjugateLogarithms):
    r"""
    A sum of conjugate logarithms over one of Sage's function fields.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^5 + Y - x)
        sage: u, = decide(1/(y^2 + 1)*y.differential()).logarithms; u.polynomial, u.real_form()
        (z^2 + 1, ...arctan(...))
        sage: u.derivative() == y.derivative()/(y^2 + 1)
        True
    """

    def derivative(self) -> Any:
        """Return the derivative, in the field."""
        field = self.argument.base_ring()
        model, constants = PlaneModel(field), field.constant_base_field()
        h, weight = (constants["z"]([_constant(c) for c in f]) for f in (self.polynomial, self.coefficient))
        argument = model.curve["z"]([model.image(c) for c in self.argument])
        return model.preimage(SumOverRoots(h, weight, argument).derivative())

    def real_form(self) -> Expression:
        """Return an expression with the same derivative, with no ``root_sum`` if the roots are quadratic surds."""
        if self.polynomial.degree() > 2 or self.argument.base_ring().constant_base_field() is not QQ:
            return self.expression()
        centred = self.polynomial.parent().gen() - self.polynomial[1] / 2
        d = -_constant(self.polynomial(centred)[0])
        (alpha, beta), (a, b) = (f(centred).padded_list(2) for f in (self.coefficient, self.argument))
        root, inverse = sqrt(abs(d)), arctanh if d > 0 else arctan
        # Inverting the argument changes an arctanh by a constant, and the sign of an arctan too.
        quotients = [root * expression_of(b) / expression_of(a), d.sign() * expression_of(a) / expression_of(b) / root]
        weight = 2 * d.sign() * _constant(beta) * root
        angles = (sign * weight * inverse(sign * quotient) for quotient in quotients for sign in (1, -1))
        angle = min(angles, key=lambda form: len(str(form)))
        return _constant(alpha) * log(expression_of(a * a - d * b * b)) + angle


def _constant(c: Any) -> Any:
    for _ in steps_of(c.parent()):
        c = c.list()[0]
    return c.numerator()[0] / c.denominator()[0]


def integral_in_field(f: Any, timeout: Any, verbose: bool = False) -> ExtensionIntegral:
    r"""
    Return the integral of `f\,dx`, for an element of a function field that is not rational.

    EXAMPLES::

        sage: from sage_radint.extension.curves import integral_in_field
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^5 + Y - x)
        sage: integral_in_field(1/y, None)
        elementary: 5/4*y^4 + log(y)
    """
    constants = f.parent().constant_base_field()
    if constants not in NumberFields() or not constants.is_absolute():
        raise TypeError(f"the constants of the function field must be QQ or an absolute number field, not {constants}")
    found = limited(lambda: _integral(f), timeout, verbose)
    return ExtensionIntegral(f, Antiderivative(0 * f), f, failure=found) if isinstance(found, str) else found


def _integral(f: Any) -> ExtensionIntegral:
    field, model = f.parent(), PlaneModel(f.parent())
    integral = integrate_function(model.image(f))
    taken = {each.variable_name() for each in (field.rational_function_field(), *steps_of(field))}
    ring = PolynomialRing(field, next(name for k in range(len(taken) + 1) if (name := "z" + "_" * k) not in taken))
    logarithms: list[Logarithm | ConjugateLogarithms] = []
    for total in integral.sums:
        h, weight = (ring([field(c) for c in g]) for g in (total.polynomial, total.coefficient))
        argument = ring([model.preimage(c) for c in total.argument])
        logarithms.append(FieldLogarithms(h, weight, argument) if h.degree() > 1 else Logarithm(weight[0], argument[0]))
    part, remainder = Antiderivative(model.preimage(integral.v), tuple(logarithms)), model.preimage(integral.remainder)
    return ExtensionIntegral(f, part, remainder, integral.proof and Witness(remainder, integral.proof))


def in_generators(integral: ExtensionIntegral, seconds: float = 0) -> Expression:
    r"""
    Return an integral in a function field as an expression in the symbols for its generators.

    Legendre's forms are sought for a remainder of genus 1, for so many ``seconds``. Under a held integral the
    generators are functions of `x`, so that Sage cannot take them for constants.

    EXAMPLES::

        sage: from sage_radint.extension.curves import in_generators, integral_in_field
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + x*Y + x^4 + 2)
        sage: in_generators(integral_in_field(y + 2*x, None))
        x^2 + integrate(y(x), x)
    """
    terms = [u.real_form() if isinstance(u, FieldLogarithms) else u.expression() for u in integral.logarithms]
    total = sum(terms, expression_of(integral.element))
    if integral.is_elementary:
        return total
    found = limited(lambda: _in_legendres_forms(integral.remainder), seconds) if seconds > 0 else None
    if isinstance(found, Expression):
        return total + found
    field = integral.integrand.parent()
    x = SR.symbol(field.rational_function_field().variable_name())
    functions = {SR.symbol(step.variable_name()): function(step.variable_name())(x) for step in steps_of(field)}
    return total + held_integral(expression_of(integral.remainder).subs(functions), x, hold=True)


def _in_legendres_forms(f: Any) -> Expression | None:
    """Return the integral on a curve of genus 1. The ratio of `w` to a root of `d(t)` is locally constant."""
    model = PlaneModel(f.parent())
    cover = as_double_cover(model.image(f))
    if cover is None:
        return None
    d, a, b = map(rational_expression, (cover.d, cover.a, cover.b))
    (symbol,) = d.variables()
    forms = [closed_form(g, symbol, integrate_expression(g, symbol)) for g in (a, b * d.sqrt())]
    if not all(form.is_whole for form in forms):
        return None
    t, w = (expression_of(model.preimage(g)) for g in (cover.t, cover.w))
    return forms[0].part.subs({symbol: t}) + w * (forms[1].part / d.sqrt()).subs({symbol: t})

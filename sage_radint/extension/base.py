r"""
The field `K` under the radical, as the user has it: rational functions in named variables over a number field.

It may be built in steps, as `\QQ(a)(x)` is. The algebra sees it flattened, as one
:class:`~sage_radint.fields.polynomials.Space`.
"""

from typing import Any

from sage.all import QQ, SR, Expression, FunctionFields, NumberFields, PolynomialRing, prod
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial as UnivariatePolynomial
from sage.structure.element import parent

from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Space


def _is_polynomial_ring(ring: Any) -> bool:
    return hasattr(ring, "zero") and isinstance(ring.zero(), UnivariatePolynomial | MPolynomial)


def is_rational_function_field(ring: Any) -> bool:
    r"""
    Return whether ``ring`` is a Sage function field `k(x)`.

    EXAMPLES::

        sage: from sage_radint.extension.base import is_rational_function_field
        sage: is_rational_function_field(FunctionField(QQ, "x")), is_rational_function_field(Frac(QQ["x"]))
        (True, False)
    """
    return ring in FunctionFields() and ring.base_field() is ring


def flattened(ring: Any) -> tuple[Any, list[Any]]:
    r"""
    Return the ring under all the variables of ``ring``, and these variables, the outer ones first.

    EXAMPLES::

        sage: from sage_radint.extension.base import flattened
        sage: flattened(Frac(QQ["a, b"])["x"])
        (Rational Field, [x, a, b])
    """
    if isinstance(ring, FractionField_generic):
        return flattened(ring.ring())
    if is_rational_function_field(ring):
        bottom, variables = flattened(ring.constant_base_field())
    elif _is_polynomial_ring(ring):
        bottom, variables = flattened(ring.base_ring())
    else:
        return ring, []
    return bottom, [*ring.gens(), *variables]


def as_radicand(q: Any) -> Any:
    r"""
    Return ``q`` in its field of rational functions, or say why it cannot be a radicand.

    A symbolic ``q`` must have rational coefficients. Its first variable is ``x``, and the others follow by name.

    EXAMPLES::

        sage: from sage_radint.extension.base import as_radicand
        sage: as_radicand(x^2 + var("a")).parent()
        Fraction Field of Multivariate Polynomial Ring in x, a over Rational Field
    """
    if isinstance(q, Expression) and q.variables():
        names = sorted(map(str, q.variables()), key=lambda name: (name != "x", name))
        if "x" not in names and len(names) > 1:
            raise ValueError("q has no x; give it in a polynomial ring, whose first variable is that of integration")
        if not q.is_rational_expression() or not q.is_exact():
            raise TypeError(f"q must be a polynomial or a rational function with exact coefficients, not {q}")
        try:
            q = PolynomialRing(QQ, names).fraction_field()(q)
        except TypeError:
            raise TypeError(f"{q} has irrational coefficients; give it as a polynomial over a number field") from None
    bottom, variables = flattened(parent(q))
    if not variables:
        raise TypeError("q must be a polynomial or a rational function, or else give a function field alone")
    numbers = bottom.fraction_field() if bottom.is_integral_domain() else bottom
    if numbers not in NumberFields() or not numbers.is_absolute():
        raise TypeError(f"the coefficients of q must lie in QQ or an absolute number field, not in {bottom}")
    if len(set(map(str, variables))) < len(variables):
        raise ValueError(f"two variables of {parent(q)} have the same name")
    return parent(q).fraction_field()(q)


def to_space(f: Any, space: Space) -> Factored:
    r"""
    Return a number, a polynomial or a rational function in ``space``. Variables are matched by name.

    EXAMPLES::

        sage: from sage_radint.extension.base import Space, to_space
        sage: K.<a> = Frac(QQ["a"]); R.<x> = K[]
        sage: to_space(x/a, Space.over(QQ, ["x"], ["a"]))
        x/a
    """
    ring = parent(f)
    if ring is space.ring:
        return Factored(f)
    if isinstance(ring, FractionField_generic) or is_rational_function_field(ring):
        return to_space(f.numerator(), space) / to_space(f.denominator(), space)
    if not _is_polynomial_ring(ring):
        if not space.base.has_coerce_map_from(ring) and f not in space.base:
            raise TypeError(f"{f} is not in the field of constants, {space.base}")
        return Factored(space.ring(space.base(f)))
    terms = [Factored(space.ring.zero())]
    for exponents, c in f.dict().items():
        powers = zip(ring.gens(), [exponents] if isinstance(f, UnivariatePolynomial) else exponents, strict=True)
        terms.append(to_space(c, space) * prod(variable_named(str(t), space) ** e for t, e in powers if e))
    return Factored.sum(terms)


def variable_named(name: str, space: Space) -> Any:
    r"""
    Return the generator or the parameter of ``space`` with this name.

    EXAMPLES::

        sage: from sage_radint.extension.base import Space, variable_named
        sage: variable_named("z", Space.over(QQ, ["x"], ["a"]))
        Traceback (most recent call last):
        ...
        TypeError: z is not among the variables x, a
    """
    variables = {str(t): t for t in (*space.generators, *space.parameters)}
    if name not in variables:
        raise TypeError(f"{name} is not among the variables {', '.join(variables)}")
    return variables[name]


def from_space(r: Factored, field: Any) -> Any:
    r"""
    Return ``r`` in a ``field`` of rational functions that has its variables.

    EXAMPLES::

        sage: from sage_radint.extension.base import Factored, Space, from_space
        sage: x, z, a = Space.over(QQ, ["x"], ["a"]).ring.gens()
        sage: from_space(Factored(x)/Factored(a), FunctionField(Frac(QQ["a"]), "x"))
        1/a*x
    """
    variables = {str(t): field(t) for t in flattened(field)[1]}
    values = [variables.get(name, field.zero()) for name in r.cofactor.parent().variable_names()]
    return field(r.numerator()(*values)) / field(r.denominator()(*values))


def rational_expression(f: Any) -> Expression:
    r"""
    Return a number, a polynomial or a rational function as an expression.

    EXAMPLES::

        sage: from sage_radint.extension.base import rational_expression
        sage: K.<t> = FunctionField(QuadraticField(2, "r"))
        sage: rational_expression(K.constant_field().gen()/t)
        sqrt(2)/t
    """
    bottom = flattened(parent(f))[0]
    if bottom is not QQ and bottom in NumberFields() and bottom.gen_embedding() is None:
        raise TypeError(f"a symbolic form needs an embedding in the complex numbers, and {bottom} has none")
    if is_rational_function_field(parent(f)):
        f = f.element()
    return SR(f)


def expression_of(f: Any, y: Expression | None = None) -> Expression:
    r"""
    Return an element of a radical extension with ``y`` for its radical, or one of a function field in its variables.

    EXAMPLES::

        sage: from sage_radint.extension.base import expression_of
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^5 + Y - x); expression_of(y^6/x)
        y - y^2/x
    """
    if hasattr(f, "expression"):
        return f.expression(y)
    if is_rational_function_field(f.parent()):
        return rational_expression(f)
    return sum(expression_of(c) * SR.symbol(f.parent().variable_name()) ** k for k, c in enumerate(f.list()))

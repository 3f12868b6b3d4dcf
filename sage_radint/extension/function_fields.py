r"""
Sage's function fields `y^m = q`: their radical, the residues of their differentials, and their divisors.
"""

from typing import Any

from sage.all import FunctionField, PolynomialRing, lcm, seed

from sage_radint.extension.base import from_space, is_rational_function_field
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Space


def radical_of(field: Any) -> tuple[Any, int]:
    r"""
    Return `q` and `m` for the function field `y^m = q`. A rational function field has `q = m = 1`.

    EXAMPLES::

        sage: from sage_radint.extension.function_fields import radical_of
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]
        sage: radical_of(K.extension(x*Y^3 - 1))
        (1/x, 3)
        sage: radical_of(K.extension(Y^3 + Y + x))
        Traceback (most recent call last):
        ...
        ValueError: the function field must be defined by y^m = q, and Y^3 + Y + x = 0 is not of that form
    """
    if is_rational_function_field(field):
        return field.one(), 1
    constant, *middle, lead = field.polynomial().list()
    if any(middle) or not constant:
        equation = f"{field.polynomial()} = 0"
        raise ValueError(f"the function field must be defined by y^m = q, and {equation} is not of that form")
    return -constant / lead, len(middle) + 1


def function_field(space: Space, base: Any, q: Factored, m: int, name: str) -> Any:
    r"""
    Return the function field `y^m = q` in the one generator of ``space``, with the constants of ``base`` if possible.

    EXAMPLES::

        sage: from sage_radint.extension.function_fields import Factored, Space, function_field
        sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
        sage: function_field(S, Frac(QQ["x, a"]), Factored(x + a), 2, "y")
        Function field in y defined by y^2 - x - a
    """
    names = (str(space.generators[0]),)
    if is_rational_function_field(base):
        line = base
    elif base.variable_names() == names:
        line = FunctionField(base.base_ring().fraction_field(), names)
    else:
        parameters = [str(a) for a in space.parameters]
        line = FunctionField(PolynomialRing(space.base, parameters).fraction_field(), names)
    return line.extension(line[name].gen() ** m - from_space(q, line), name) if m > 1 else line


def coefficient_of(differential: Any) -> Any:
    r"""
    Return `f` for a differential `f\,dx` of a function field over `k(x)`.

    EXAMPLES::

        sage: from sage_radint.extension.function_fields import coefficient_of
        sage: K.<x> = FunctionField(QQ)
        sage: coefficient_of((x^2).differential())
        2*x
    """
    field = differential.parent().function_field()
    return differential / field(field.rational_function_field().gen()).differential()


def residues_at_places(f: Any) -> dict[Any, Any]:
    r"""
    Return the nonzero residues of `f\,dx` by their places, for an element of a function field `y^m = q`.

    EXAMPLES::

        sage: from sage_radint.extension.function_fields import residues_at_places
        sage: K.<x> = FunctionField(QQ)
        sage: residues_at_places(1/x + 1/(x - 1)^2)
        {Place (1/x): -1, Place (x): 1}
    """
    field = f.parent()
    line = field.base_field()
    coefficients = [f] if field is line else [*f.list(), radical_of(field)[0]]
    x, denominator = field(line.gen()), lcm([c.denominator() for c in coefficients])
    with seed(0):
        places = x.poles() + [place for p, _ in denominator.factor() for place in field(line(p)).zeros()]
        differential = f * x.differential()
        residues = {place: differential.residue(place) for place in places} if f else {}
    return {place: residue for place, residue in residues.items() if residue}


def carried(divisor: Any, y: Any) -> Any:
    r"""
    Return the image of a divisor under the isomorphism over `k(x)` that sends the generator of its field to ``y``.

    EXAMPLES::

        sage: from sage_radint.extension.function_fields import carried
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^2 - x^3 - 1)
        sage: carried((y - 1).divisor(), -y) == (y + 1).divisor()
        True
    """
    field = y.parent()
    line, total = field.base_field(), field.divisor_group().zero()

    def image(f: Any) -> Any:
        return sum(line(c.numerator().list()) / line(c.denominator().list()) * y**i for i, c in enumerate(f.list()))

    with seed(0):
        for place, multiplicity in divisor.list():
            order = field.maximal_order_infinite() if place.is_infinite_place() else field.maximal_order()
            total += multiplicity * order.ideal([image(f) for f in place.prime_ideal().gens()]).divisor()
    return total


def field_of_curve(curve: Any) -> Any:
    r"""
    Return the function field of an elliptic, a hyperelliptic or a plane curve, whose equation must be `y^m = q(x)`.

    On `y^2 + hy = q`, the radical is `y + h/2`.

    EXAMPLES::

        sage: from sage_radint.extension.function_fields import field_of_curve
        sage: field_of_curve(EllipticCurve([0, 1]))
        Function field in y defined by y^2 - x^3 - 1
    """
    if hasattr(curve, "hyperelliptic_polynomials"):
        q, h = curve.hyperelliptic_polynomials()
        names, coefficients = (q.variable_name(), "y"), [-q - h**2 / 4, 0 * q, q**0]
    elif len(getattr(curve, "defining_polynomials", tuple)()) == 1 and curve.ambient_space().dimension() == 2:
        (equation,) = curve.defining_polynomials()
        x, y, *rest = equation.parent().gens()
        terms = equation.subs(dict.fromkeys(rest, 1)).polynomial(y)
        names, coefficients = (str(x), str(y)), [curve.base_ring()[str(x)](c) for c in terms]
    else:
        raise ValueError(f"the curve must lie in a plane, and {curve} does not")
    if len(coefficients) < 2 or any(coefficients[1:-1]):
        raise ValueError(f"the equation of {curve} is not {names[1]}^m = q; decide takes its function field")
    line = FunctionField(curve.base_ring().fraction_field(), names[0])
    return line.extension(line[names[1]]([line(c.list()) for c in coefficients]), names[1])

r"""
Sage's function fields `y^m = q`: their radical, the residues of their differentials, and their divisors.
"""

from typing import Any

from sage.all import Fields, FunctionField, PolynomialRing, lcm, seed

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
        ValueError: the curve must be defined by y^m = q, and Y^3 + Y + x = 0 is not of that form; decide integrates ...
    """
    if is_rational_function_field(field):
        return field.one(), 1
    constant, *middle, lead = field.polynomial().list()
    if any(middle) or not constant:
        equation = f"{field.polynomial()} = 0"
        advice = "decide integrates on the function field of any curve"
        raise ValueError(f"the curve must be defined by y^m = q, and {equation} is not of that form; {advice}")
    return -constant / lead, len(middle) + 1


def field_of_curve(curve: Any) -> Any:
    r"""
    Return the function field of one of Sage's curves, over that of its first coordinate.

    On an elliptic or hyperelliptic curve `y^2 + h y = f`, the generator is `y + h/2`.

    EXAMPLES::

        sage: from sage_radint.extension.function_fields import field_of_curve
        sage: field_of_curve(EllipticCurve([0, 0, 1, -1, 0]))
        Function field in y defined by y^2 - x^3 + x - 1/4
        sage: u, v = QQ["u, v"].gens(); field_of_curve(Curve(u*v^3 - u^2 - 1))
        Function field in v defined by u*v^3 - u^2 - 1
    """
    if curve.base_ring() not in Fields():
        raise TypeError(f"the curve must be defined over a field, and {curve.base_ring()} is none")
    if hasattr(curve, "hyperelliptic_polynomials"):
        f, h = curve.hyperelliptic_polynomials()
        line = FunctionField(curve.base_ring(), f.variable_name())
        name = "Y" if f.variable_name() == "y" else "y"
        return line.extension(line[name].gen() ** 2 - (f + h**2 / 4)(line.gen()), name)
    if curve.ambient_space().dimension() != 2 or len(curve.defining_polynomials()) != 1:
        raise ValueError(f"the curve must be given by one equation in a plane, and {curve} is not")
    (equation,) = curve.defining_polynomials()
    abscissa, ordinate, *homogenising = equation.parent().variable_names()
    line = FunctionField(curve.base_ring(), abscissa)
    polynomial = line[ordinate](equation(line.gen(), line[ordinate].gen(), *[1] * len(homogenising)))
    if polynomial.degree() < 1:
        raise ValueError(f"the curve must be defined by y^m = q, and its equation has no {ordinate}")
    return line.extension(polynomial, ordinate)


def steps_of(field: Any) -> list[Any]:
    r"""
    Return the extensions by which a function field is built on `k(x)`, from the first up to the field itself.

    EXAMPLES::

        sage: from sage_radint.extension.function_fields import steps_of
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F = K.extension(Y^2 - x); steps_of(K), steps_of(F) == [F]
        ([], True)
    """
    return [] if is_rational_function_field(field) else [*steps_of(field.base_field()), field]


def is_radical(field: Any) -> bool:
    r"""
    Return whether each step of a function field adjoins a root `y^m = q`.

    EXAMPLES::

        sage: from sage_radint.extension.function_fields import is_radical
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]
        sage: is_radical(K.extension(Y^2 - x)), is_radical(K.extension(Y^2 + Y - x))
        (True, False)
    """
    return all(step.polynomial().exponents() == [0, step.degree()] for step in steps_of(field))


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

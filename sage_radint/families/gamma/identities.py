r"""
The identities of the family: its integrals on the axes and diagonals, their complements, and the functional equations.
"""

from collections.abc import Callable, Iterator
from functools import partial

from sage.all import (
    Ei,
    Expression,
    I,
    cos_integral,
    cosh_integral,
    erf,
    erfc,
    erfi,
    exp_integral_e1,
    fresnel_cos,
    fresnel_sin,
    gamma,
    gamma_inc_lower,
    pi,
    sin_integral,
    sinh_integral,
)
from sage.functions.gamma import gamma_inc

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import neater
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.parts import atoms_of, with_images, with_rule
from sage_radint.analysis.rules.angular import in_exponentials
from sage_radint.analysis.rules.collecting import compact
from sage_radint.analysis.rules.rule import Rule, descent
from sage_radint.expressions.terms import HALF, Key
from sage_radint.families.gamma.functional_equations import (
    GAMMA,
    with_common_arguments,
    with_fewer_gammas,
    with_fewer_polygammas,
)
from sage_radint.families.inert import INERT

LOWER, UPPER = INERT[gamma_inc_lower], INERT[gamma_inc]

#: Each function at `s\,i\,y`, for a positive `y` and a sign `s`.
ON_IMAGINARY_AXIS: dict[str, Callable[[Expression, int], Expression]] = {
    "erf": lambda y, s: s * I * erfi(y),
    "erfc": lambda y, s: 1 - s * I * erfi(y),
    "erfi": lambda y, s: s * I * erf(y),
    "sin_integral": lambda y, s: s * I * sinh_integral(y),
    "sinh_integral": lambda y, s: s * I * sin_integral(y),
    "cos_integral": lambda y, s: cosh_integral(y) + s * I * pi / 2,
    "cosh_integral": lambda y, s: cos_integral(y) + s * I * pi / 2,
    "Ei": lambda y, s: cos_integral(y) + s * I * (sin_integral(y) + pi / 2),
    "exp_integral_e1": lambda y, s: -cos_integral(y) + s * I * (sin_integral(y) - pi / 2),
}
#: Each function with a cut at `-y`, for a positive `y`.
ON_CUT: dict[str, Callable[[Expression], Expression]] = {
    "cos_integral": lambda y: cos_integral(y) + I * pi,
    "cosh_integral": lambda y: cosh_integral(y) + I * pi,
    "exp_integral_e1": lambda y: -Ei(y) - I * pi,
}


def with_real_integrals(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` with functions of real arguments for error functions and exponential integrals, where they exist.

    EXAMPLES::

        sage: from sage_radint.families.gamma.identities import Oracle, with_real_integrals
        sage: with_real_integrals(cos_integral(2*I) - cos_integral(-2*I), Oracle(x))
        I*pi
    """
    for name in ON_IMAGINARY_AXIS:
        if atoms_of(value, name):
            value = with_rule(value, name, partial(_in_real_terms, name, oracle))
    return value


def _in_real_terms(name: str, oracle: Oracle, z: Expression) -> Expression | None:
    pair = Values(oracle).parts(z)
    if pair is None:
        return None
    real, imag = map(neater, pair)
    across, up = oracle.known_sign(real), oracle.known_sign(imag)
    if across == 0 and up:
        return ON_IMAGINARY_AXIS[name](up * imag, up)
    if up == 0 and across == -1 and name in ON_CUT:
        return ON_CUT[name](-real)
    if name.startswith("erf") and across and up and (across * real - up * imag).expand().is_trivial_zero():
        return _on_diagonal(name, across * real, across, up)
    return None


def _on_diagonal(name: str, y: Expression, across: int, up: int) -> Expression:
    """Return an error function at ``y`` times ``across + I*up``, by Fresnel's integrals."""
    t = neater(2 * y / pi**HALF)
    turn = across * up * (1 if name == "erfi" else -1)
    odd = (across + I * up) * (fresnel_cos(t) + turn * I * fresnel_sin(t))
    return 1 - odd if name == "erfc" else odd


def by_complements(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` with the integral over the rest of the range for one over a part, where that makes terms cancel.

    EXAMPLES::

        sage: from sage_radint.families.gamma.identities import Oracle, by_complements
        sage: by_complements(2 - 2*erf(1), Oracle(x)), by_complements(sinh_integral(1) + cosh_integral(1), Oracle(x))
        (2*erfc(1), Ei(1))
    """
    return descent(compact(value, oracle), lambda e: (compact(form, oracle) for form in _complements(e, oracle)))


def _complements(value: Expression, oracle: Oracle) -> Iterator[Expression]:
    for function, other in ((erf, erfc), (erfc, erf)):
        images = {Key(function(u)): 1 - other(u) for (u,) in atoms_of(value, function.name())}
        yield from _with_some(value, images)
    for function, other in ((LOWER, UPPER), (UPPER, LOWER)):
        # At a pole of the complete function only the upper one has a value.
        pairs = [(a, z) for a, z in atoms_of(value, function.name()) if function is LOWER or oracle.known_sign(a) == 1]
        images = {Key(function(a, z)): gamma(a) - other(a, z) for a, z in pairs}
        yield from (with_common_arguments(form, GAMMA) for form in _with_some(value, images))
    for (y,) in atoms_of(value, "cosh_integral"):
        if oracle.known_sign(y) == 1:
            images = {Key(cosh_integral(y)): (Ei(y) - exp_integral_e1(y)) / 2}
            images[Key(sinh_integral(y))] = (Ei(y) + exp_integral_e1(y)) / 2
            yield in_exponentials(with_images(value, images))


def _with_some(value: Expression, images: dict[Key, Expression]) -> Iterator[Expression]:
    """Yield ``value`` with each of the ``images``, and with all of them."""
    for key, image in images.items():
        yield with_images(value, {key: image})
    if len(images) > 1:
        yield with_images(value, images)


IDENTITIES = (
    Rule(with_real_integrals, ON_IMAGINARY_AXIS, uses_sample=True),
    Rule(by_complements, ["erf", "erfc", "cosh_integral", LOWER.name(), UPPER.name()]),
    Rule(with_fewer_polygammas, ["psi"]),
    Rule(with_fewer_gammas, ["gamma", "beta"]),
)

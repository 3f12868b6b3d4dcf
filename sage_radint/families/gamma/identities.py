r"""
The identities of the family: its integrals on the axes and diagonals, their complements, and the functional equations.

Those are the recurrence, Euler's reflection and Legendre's duplication: for `\Gamma`, for `B`, and differentiated for
`\psi`. The *order* of `\psi^{(n)}` is `n`, and that of `\Gamma` is `-1`.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

from sage.all import (
    SR,
    ZZ,
    Ei,
    Expression,
    I,
    beta,
    catalan,
    cos,
    cos_integral,
    cosh_integral,
    erf,
    erfc,
    erfi,
    euler_gamma,
    exp_integral_e1,
    fresnel_cos,
    fresnel_sin,
    gamma,
    gamma_inc_lower,
    log,
    pi,
    prod,
    psi,
    sin,
    sin_integral,
    sinh_integral,
)
from sage.functions.gamma import gamma_inc

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import neater, normal
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.limits.local import rising
from sage_radint.analysis.parts import atoms_of, collected, with_images, with_rule
from sage_radint.analysis.rules.angular import in_exponentials
from sage_radint.analysis.rules.factoring import factored
from sage_radint.analysis.rules.products import compact, with_merged_factors, with_split_factors
from sage_radint.analysis.rules.rule import Rule, contents, descent
from sage_radint.expressions.terms import HALF, ONE, Key, as_power, factors, operation, rational, size, summands, total
from sage_radint.families.inert import INERT

#: The largest whole step by which an argument is moved.
LONGEST_STEP = 24
GAMMA = -1

_T = SR.symbol("radint_argument")
#: Each gives `\Gamma(t)` as a factor, times `\Gamma` of some arguments with their exponents.
REFLECTION = (pi / sin(pi * _T), [(1 - _T, -1)])
DOUBLING = (2 ** (1 - 2 * _T) * pi**HALF, [(2 * _T, 1), (_T + HALF, -1)])
HALVING = (2 ** (_T - 1) / pi**HALF, [(_T / 2, 1), (_T / 2 + HALF, 1)])
REFLECTED_DOUBLING = (2 ** (1 - 2 * _T) * pi**HALF / sin(pi * _T), [(3 * HALF - _T, 1), (2 - 2 * _T, -1)])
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


def with_fewer_gammas(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` with the shortest product of gamma and beta functions in each term.

    No step brings in a factor that may vanish at a pole of another, as `n` does in `n\,\Gamma(n)`.

    EXAMPLES::

        sage: from sage_radint.families.gamma.identities import Oracle, with_fewer_gammas
        sage: p = var("p"); oracle = Oracle(x, {"p": 1/3})
        sage: [with_fewer_gammas(e, oracle) for e in (beta(p, 1 - p), p*gamma(p), beta(1/4, 3/2) - beta(5/4, 1/2))]
        [pi/sin(pi*p), gamma(p + 1), 1/3*beta(1/4, 1/2)]
    """

    def neighbours(term: Expression) -> Iterator[Expression]:
        return (with_merged_factors(form, oracle) for form in _equal_products(term, oracle))

    terms = (with_merged_factors(atom * factored(c), oracle) for atom, c in gamma_terms(value, oracle))
    form = total(descent(term, neighbours, partial(_cost, oracle)) for term in terms)
    if "beta" not in contents(value) or contents(form).isdisjoint(["gamma", "beta"]):
        return form
    given, new = (_cost(oracle, compact(e, oracle)) for e in (value, form))
    return form if (new.zeros, new.size) < (given.zeros, given.size) else value


def gamma_terms(value: Expression, oracle: Oracle) -> list[tuple[Expression, Expression]]:
    r"""
    Return the products of gamma functions in ``value`` that the recurrence does not relate, each with its coefficient.

    EXAMPLES::

        sage: from sage_radint.families.gamma.identities import Oracle, gamma_terms
        sage: gamma_terms(gamma(4/3) + beta(1/3, 1)*gamma(1/3), Oracle(x))
        [(gamma(1/3), 10/3)]
    """
    value = with_common_arguments(with_rule(value, "beta", _beta_in_gammas), GAMMA)
    if len(summands(normal(value))) > 1:
        value = with_rule(value, "gamma", _by_reflection)
    expanded = normal(with_split_factors(value, oracle))
    return collected(expanded, lambda factor: operation(as_power(factor)[0]) == "gamma")


def _by_reflection(a: Expression, *others: Expression) -> Expression | None:
    is_past_half = not others and HALF < (rational(a) or 0) < 1
    return pi / (sin(pi * a) * gamma(1 - a)) if is_past_half else None


def _beta_in_gammas(a: Expression, b: Expression) -> Expression | None:
    if any(abs(rational(u) or 0) > LONGEST_STEP for u in (a, b)):
        return None
    return gamma(a) * gamma(b) / gamma((a + b).expand())


def with_common_arguments(value: Expression, order: int) -> Expression:
    r"""
    Return ``value`` with the least of the arguments that differ by integers, and with rational ones between 0 and 1.

    EXAMPLES::

        sage: from sage_radint.families.gamma.identities import with_common_arguments
        sage: with_common_arguments(psi(x + 1) - psi(x), 0), with_common_arguments(gamma(4/3), -1)
        (1/x, 1/3*gamma(1/3))
    """
    arguments, images = _arguments(value, order), {}
    for a in arguments:
        steps = [_step(a - b) or 0 for b in arguments]
        if rational(a) is not None and abs(rational(a)) < LONGEST_STEP:
            steps = [int(rational(a).floor())]
        k = max(steps)
        if k:
            images[Key(_function(order, a))] = _shifted(order, (a - k).expand(), k)
    return with_images(value, images)


def _function(order: int, a: Expression) -> Expression:
    return SR(gamma(a) if order == GAMMA else psi(ZZ(order), a))


def _order(operands: list[Expression]) -> Any:
    return 0 if len(operands) == 1 else rational(operands[0])


def _arguments(value: Expression, order: int) -> list[Expression]:
    if order == GAMMA:
        return [operands[0] for operands in atoms_of(value, "gamma") if len(operands) == 1]
    return [operands[-1] for operands in atoms_of(value, "psi") if _order(operands) == order]


def _step(e: Expression) -> int | None:
    """Return ``e`` if it is a small integer."""
    number = rational(e if e.is_numeric() else factored(e.expand()))
    is_step = number is not None and number.is_integer() and abs(number) <= LONGEST_STEP
    return int(number) if is_step else None


def _shifted(order: int, a: Expression, k: int) -> Expression:
    """Return the function of `a + k` by that of ``a``."""
    if order == GAMMA:
        return factored(rising(a, k)) * gamma(a)
    return _function(order, a) + _logarithmic_derivative(rising(_T, k), order).subs({_T: a})


def _logarithmic_derivative(factor: Expression, order: int) -> Expression:
    return total(k * base.diff(_T) / base for base, k in map(as_power, factors(factor))).diff(_T, int(order))


def _by_others(order: int, b: Expression, others: list[Expression]) -> Expression | None:
    """Return the function of ``b`` by that of one of the ``others``, if the two differ by an integer."""
    for other in others:
        k = _step(b - other)
        if k is not None:
            return _shifted(order, other, k)
    return None


def _by_equations(order: int, a: Expression, value: Expression, oracle: Oracle) -> Iterator[Expression]:
    """Yield the function of ``a`` by each equation that brings in something which ``value`` holds already."""
    others = [b for b in _arguments(value, order) if Key(b) != Key(a)]
    has_sine = order == GAMMA and not contents(value).isdisjoint(["sin", "cos"])
    for equation in (REFLECTION, DOUBLING, HALVING, REFLECTED_DOUBLING):
        factor, powers = equation
        arguments = [u.subs({_T: a}).expand() for u, _ in powers]
        known = [_by_others(order, b, others) for b in arguments]
        if all(each is None for each in known) and not (has_sine and equation is REFLECTION):
            continue
        if factor.has(sin(pi * _T)) and a.is_integer():
            continue
        functions = [_function(order, b) if each is None else each for b, each in zip(arguments, known, strict=True)]
        pairs = list(zip(functions, powers, strict=True))
        if order == GAMMA:
            yield Values(oracle).of(factor, {_T: a}) * prod(g**k for g, (_, k) in pairs)
        else:
            rest = total(k * u.diff(_T) ** (order + 1) * g for g, (u, k) in pairs)
            yield Values(oracle).of(_logarithmic_derivative(factor, order), {_T: a}) + rest


def _equal_products(term: Expression, oracle: Oracle) -> Iterator[Expression]:
    """Yield the product ``term`` with another form for one of its gamma functions, or a beta function for three."""
    arguments = _arguments(term, GAMMA)
    for a in arguments:
        shifts = [_shifted(GAMMA, (a - k).expand(), k) for k in (-1, 1) if a.variables()]
        for image in (*shifts, *_by_equations(GAMMA, a, term, oracle)):
            if not image.is_trivial_zero():  # It has divided by the function at a pole.
                yield with_images(term, {Key(gamma(a)): image})
    above, below = ([*arguments, SR(HALF)] if term.has(pi**k) else arguments for k in (HALF, -HALF))
    for a, b in combinations_with_replacement(above, 2):
        bottom = _by_others(GAMMA, a + b, below)
        if bottom is not None:
            one = beta(a, b) * bottom / (gamma(a) * gamma(b))
            yield from (term * one, term / one)


class _Cost(NamedTuple):
    """The counts by which forms are compared, the weightiest first."""

    zeros: int  # The polynomial factors, and the sines in a numerator, that may vanish.
    functions: int  # A beta function counts as its gamma functions.
    polynomials: int
    reciprocals: int  # The beta functions in a denominator, which the tables avoid.
    size: int


def _cost(oracle: Oracle, e: Expression) -> _Cost:
    zeros = functions = polynomials = reciprocals = 0
    for base, k in (as_power(factor) for term in summands(e) for factor in factors(term)):
        name = operation(base)
        if name == "beta":
            a, b = base.operands()
            reciprocals += k < 0
            functions += abs(k) * sum(rational(u) not in (HALF, 3 * HALF) for u in (a, b, a + b))
        elif name in ("gamma", "psi"):
            functions += abs(k)
        elif name == "+" and "psi" in contents(base):
            functions += _cost(oracle, base).functions
        elif base.variables() and k.is_integer():
            is_polynomial = base.is_rational_expression()
            polynomials += abs(k) * is_polynomial
            if is_polynomial or (name in ("sin", "cos") and k > 0):
                zeros += 0 if oracle.known_sign(base) else abs(k)
    return _Cost(zeros, functions, polynomials, reciprocals, size(e))


def with_fewer_polygammas(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` with the values of `\psi` that are elementary, and with the others related where that is shorter.

    EXAMPLES::

        sage: from sage_radint.families.gamma.identities import Oracle, with_fewer_polygammas
        sage: p = var("p"); oracle = Oracle(x, {"p": 1/3})
        sage: with_fewer_polygammas(psi(1 - p) - psi(p), oracle), with_fewer_polygammas(psi(1, 5/4), oracle)
        (pi*cot(pi*p), 8*catalan + pi^2 - 16)
    """
    orders = {_order(operands) for operands in atoms_of(value, "psi")} - {None}
    for order in orders:
        value = with_common_arguments(value, order)

    def neighbours(e: Expression) -> Iterator[Expression]:
        for order in orders:
            for a in _arguments(e, order):
                shifts = [_shifted(order, (a - k).expand(), k) for k in (-1, 1)]
                for image in (*shifts, *_by_equations(order, a, e, oracle)):
                    yield compact(with_images(e, {Key(_function(order, a)): image}), oracle)

    value = with_rule(value, "psi", lambda *operands: _polygamma_value(_order(list(operands)), operands[-1], oracle))
    return descent(compact(value, oracle), neighbours, partial(_cost, oracle))


def _polygamma_value(order: Any, a: Expression, oracle: Oracle) -> Expression | None:
    """Return a value at a rational between 0 and 1: by Gauss's theorem where that needs only square roots."""
    r = rational(a)
    if r is None or not 0 < r < 1:
        return None
    q = r.denominator()
    if order == 1 and q == 4:
        return pi**2 + (8 if r < HALF else -8) * catalan
    if order != 0 or not q.divides(12):
        return None
    logarithms = total(2 * cos(2 * pi * n * r) * log(sin(pi * n / q)) for n in range(1, (q + 1) // 2))
    return Values(oracle).of(logarithms - euler_gamma - log(2 * q * ONE) - pi / 2 * cos(pi * r) / sin(pi * r))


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

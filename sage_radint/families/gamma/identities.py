r"""
The identities by which a value with special functions takes the form that the tables print.
"""

from collections.abc import Iterator
from itertools import product

from sage.all import SR, ZZ, Expression, I, beta, cos, erfc, exp, gamma, gamma_inc_lower, pi, prod, sin, sinh
from sage.functions.gamma import gamma_inc

from sage_radint.analysis.constants.oracle import LocalOracle, Oracle
from sage_radint.analysis.constants.surds import normal
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.limits.local import rising
from sage_radint.analysis.parts import Rule, atoms_of, rational_multiple, with_rule
from sage_radint.expressions.size import shortest, size
from sage_radint.expressions.terms import ONE, ZERO, Key, factors_with_exponents, operation, rational, total
from sage_radint.families.hypergeometric.series import nonpositive_integer
from sage_radint.families.inert import INERT, with_inert_functions
from sage_radint.families.polylog.identities import with_real_polylogarithms

#: The largest whole step by which an argument of the gamma function is moved.
LONGEST_STEP = 24


def as_in_tables(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return a short form that ``value`` has near the sample of ``oracle``.

    EXAMPLES::

        sage: from sage_radint.families.gamma.identities import Oracle, as_in_tables
        sage: p = var("p"); oracle = Oracle(x, {"p": 1/3})
        sage: as_in_tables(beta(p, 1 - p), oracle), as_in_tables(gamma(p + 1)/p, oracle)
        (pi/sin(pi*p), gamma(p))
        sage: as_in_tables(2 - 2*erf(p), oracle), as_in_tables(beta(1/4, 3/2) - beta(5/4, 1/2), oracle)
        (2*erfc(p), 1/3*beta(1/4, 1/2))
    """
    values = Values(LocalOracle(oracle))
    value = _with_real_powers(values.of(with_inert_functions(value)), values)
    value = with_real_polylogarithms(with_rule(value, "beta", _elementary_beta), oracle)
    value = _if_shorter(value, "erf", lambda u: 1 - erfc(u))
    value = _if_shorter(value, INERT[gamma_inc_lower].name(), lambda a, z: gamma(a) - INERT[gamma_inc](a, z))
    value = _with_exponentials(value)
    for name in ("beta", "gamma"):
        value = _with_common_shifts(value, name)
    return _with_merged_powers(value)


def _with_real_powers(value: Expression, values: Values) -> Expression:
    """Write the symbolic powers of complex numbers in polar form, and drop an imaginary part that then cancels."""

    def polar(base: Expression, exponent: Expression) -> Expression | None:
        if rational(exponent) is not None or values.oracle.is_real(base):
            return None
        _, angle = values.parts(values.apply("log", base)) or (ZERO, None)
        if angle is None:
            return None
        return values.apply("abs", base, abs) ** exponent * values.apply("exp", I * angle * exponent)

    form = with_rule(value, "^", polar)
    if not form.has(I) and form.is_trivially_equal(value):
        return value
    real, imag = values.parts(form) or (form, ZERO)
    return real + I * imag if values.oracle.sampled_sign(imag) else real


def _step(e: Expression) -> int | None:
    number = rational(e.expand())
    return int(number) if number is not None and number in ZZ and abs(number) <= LONGEST_STEP else None


def _elementary_beta(a: Expression, b: Expression) -> Expression | None:
    for p, q in ((a, b), (b, a)):
        if (n := _step(q)) is not None and n > 0:
            return gamma(q) / rising(p, n)
    if (n := _step(a + b)) is None:
        return None
    if n <= 0:
        return ZERO
    p = shortest([a, b]).expand()
    whole = rational_multiple(p).floor()
    return rising(1 - p, n - 1) / gamma(n) * (-1) ** whole * pi / sin(pi * (p - whole))


def _if_shorter(value: Expression, name: str, rule: Rule) -> Expression:
    """Return ``value`` with ``rule`` applied to the function ``name``, if that makes terms cancel."""
    if not atoms_of(value, name):
        return value
    form = normal(with_rule(value, name, rule))
    return form if size(form) < size(normal(value)) else value


def _with_exponentials(value: Expression) -> Expression:
    form = with_rule(value, "cosh", lambda u: sinh(u) + exp(-u))
    return shortest([value, normal(form)]) if atoms_of(value, "cosh") else value


def _with_common_shifts(value: Expression, name: str) -> Expression:
    """Write the values of ``name`` whose arguments differ by integers with one of them, or with a neighbour."""
    done: list[list[Expression]] = []
    for arguments in atoms_of(value, name):
        if all(_shifted(name, arguments, other) is None for other in done):
            done.append(arguments)
            forms = [_in_terms_of(value, name, target) for target in _neighbours(arguments)]
            value = shortest(forms) if forms else value
    return _without_cancelled_poles(value, name)


def _without_cancelled_poles(value: Expression, name: str) -> Expression:
    """Raise an argument of ``name`` whose pole at 0 is cancelled by a factor: ``n*gamma(n)`` has no value there."""
    for arguments in atoms_of(value, name):
        for i, a in enumerate(arguments):
            if a.variables() and (name == "gamma" or (total(arguments) / a).normalize().variables()):
                form = normal(_in_terms_of(value, name, [*arguments[:i], a + 1, *arguments[i + 1 :]]))
                if not (form.denominator() / normal(value).denominator()).normalize().numerator().variables():
                    return _without_cancelled_poles(form, name)
    return value


def _neighbours(arguments: list[Expression]) -> Iterator[list[Expression]]:
    """Yield arguments that differ by integers: numbers between 0 and 1, and next to the others."""
    choices = []
    for a in arguments:
        number = rational(a)
        if number is None:
            choices.append([a, a + 1, a - 1])
        else:
            choices.append([SR(number - number.ceil() + 1) if abs(number) < LONGEST_STEP else a])
    for target in product(*choices):
        if not any(map(nonpositive_integer, (*target, total(target)))):
            yield list(target)


def _shifted(name: str, arguments: list[Expression], target: list[Expression]) -> Expression | None:
    """Return the function of ``arguments`` as a rational multiple of that of ``target``, if it is one."""
    for order in (arguments, arguments[::-1]) if len(arguments) == len(target) else ():
        steps = [k for a, b in zip(order, target, strict=True) if (k := _step(a - b)) is not None]
        if len(steps) == len(target):
            ratio = prod((rising(b, k) for b, k in zip(target, steps, strict=True)), ONE)
            if name == "gamma":
                return ratio * gamma(*target)
            return ratio * beta(*target) / rising(total(target), sum(steps))
    return None


def _in_terms_of(value: Expression, name: str, target: list[Expression]) -> Expression:
    form = with_rule(value, name, lambda *arguments: _shifted(name, list(arguments), target))
    return shortest([form, normal(form)])


def _with_merged_powers(e: Expression) -> Expression:
    """Add the exponents of equal bases, which Sage does only for numbers."""
    if operation(e) == "+":
        return total(map(_with_merged_powers, e.operands()))
    exponents: dict[Key, Expression] = {}
    for base, exponent in factors_with_exponents(e):
        exponents[Key(base)] = exponents.get(Key(base), ZERO) + exponent
    return shortest([e, prod((key.expression**k for key, k in exponents.items()), ONE)])


def by_half_angles(m: Expression) -> Expression:
    r"""
    Return ``m`` as the square of the sine or cosine of a half angle, if it is one.

    EXAMPLES::

        sage: from sage_radint.families.gamma.identities import by_half_angles
        sage: by_half_angles((1 - cos(x))/2), by_half_angles(cos(x)/2)
        (sin(1/2*x)^2, 1/2*cos(x))
    """
    for (angle,) in atoms_of(m, "cos"):
        for sign, function in ((-1, sin), (1, cos)):
            if (2 * m - 1 - sign * cos(angle)).expand().is_trivial_zero():
                return function(angle / 2) ** 2
    return m

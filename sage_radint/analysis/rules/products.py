r"""
The last rule: the factors of a value are split, its like terms collected, and the factors merged again.

`b^p b^q = b^{p + q}` holds on principal branches for every `b \neq 0`. A power is split over the factors of its base,
and powers with one exponent are joined, only where those are known not to be negative.
"""

import sage.all
from sage.all import SR, Expression, cosh, exp, prod, sinh

from sage_radint.analysis.constants.identities import HYPERBOLIC
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import normal, prime_powers
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.parts import collected, is_atomic, with_rule
from sage_radint.analysis.rules.factoring import factored
from sage_radint.analysis.rules.rule import LONGEST, contents
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.letters import quantities
from sage_radint.expressions.terms import (
    ONE,
    ZERO,
    Key,
    as_power,
    coefficient,
    factors,
    operation,
    plainest,
    rational,
    shortest,
    size,
    summands,
    total,
    unsigned,
    with_operands,
)


def with_split_factors(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` with a power for each positive factor of a base and each term of an exponent.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.products import Oracle, with_split_factors
        sage: a, p = var("a p")
        sage: with assuming(a > 0):
        ....:     with_split_factors((4*a)^(p + 1), Oracle(x, {"a": 2, "p": 3}))
        4*2^(2*p)*a*a^p
    """
    return with_rule(value, "^", lambda base, exponent: _split_power(base, exponent, oracle))


def _split_power(base: Expression, exponent: Expression, oracle: Oracle) -> Expression | None:
    if exponent.is_numeric():
        return None
    form, rest = ONE, base
    for factor in factors(base):
        number = rational(factor)
        inner, k = _base_and_exponent(factor)
        if number is not None:
            rest /= abs(number)
            form *= prod(_by_terms(SR(p), m * exponent) for p, m in prime_powers(abs(number)))
        elif oracle.known_sign(inner) == 1 and oracle.is_known_real(k):
            rest /= factor
            form *= _by_terms(inner, k * exponent)
    if rest.is_trivially_equal(ONE):
        return form
    # At a zero of the base, one of the factors could be infinite where their product is not.
    return form * (_by_terms(rest, exponent) if oracle.known_sign(rest) else rest**exponent)


def _by_terms(base: Expression, exponent: Expression) -> Expression:
    return prod((base**term for term in summands(_short_exponent(exponent).expand())), ONE)


def _short_exponent(exponent: Expression) -> Expression:
    expanded = exponent.expand()
    is_polynomial = all(map(expanded.is_polynomial, expanded.variables()))
    return expanded if is_polynomial else shortest([expanded, factored(exponent)])


def _base_and_exponent(factor: Expression) -> tuple[Expression, Expression]:
    """Return them for any exponent. Sage writes `b^{-p}` as the inverse of `b^p`."""
    if operation(factor) != "^":
        return factor, ONE
    base, exponent = factor.operands()
    if operation(base) == "^" and exponent.is_integer():
        base, inner = base.operands()
        return base, inner * exponent
    return base, exponent


def with_merged_factors(e: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``e`` with one power for each base, one for each exponent where that is no longer, and with tangents.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.products import Oracle, with_merged_factors
        sage: a, b, p = var("a b p"); oracle = Oracle(x, {"a": 2, "b": 1, "p": 3})
        sage: with_merged_factors(a*a^p*sin(p)/cos(p), oracle)
        a^(p + 1)*tan(p)
        sage: with assuming(a > b, b > 0):
        ....:     with_merged_factors(pi/(sqrt(a + b)*sqrt(a - b)), oracle)
        pi/sqrt(a^2 - b^2)
    """
    if is_atomic(e):
        return e
    old = e.operands()
    e = with_operands(e, old, [with_merged_factors(operand, oracle) for operand in old])
    if operation(e) != "*":
        return e
    e = _with_tangents(e)
    return shortest(_with_one_base(form, oracle) for form in _with_one_exponent(e))


def _with_one_exponent(product: Expression) -> list[Expression]:
    """Return the product with the exponents of each base added up: without and with the rational factor among them."""
    number, rest = coefficient(product)
    powers = [_base_and_exponent(factor) for factor in factors(rest)]
    exponents = {Key(base): ZERO for base, exponent in powers if not exponent.is_numeric()}
    if not exponents:
        return [product]
    others = ONE
    for factor, (base, exponent) in zip(factors(rest), powers, strict=True):
        if Key(base) in exponents:
            exponents[Key(base)] += exponent
        else:
            others *= factor
    forms = [number * others * _power_product(exponents)]
    for key in exponents:
        prime = rational(key.expression)
        if prime is not None and prime > 1 and prime.is_integer():
            k = number.numerator().valuation(prime) - number.denominator().valuation(prime)
            exponents[key] += k
            number /= prime**k
    return [*forms, number * others * _power_product(exponents)]


def _power_product(exponents: dict[Key, Expression]) -> Expression:
    form = ONE
    for key, exponent in exponents.items():
        is_sign = rational(key.expression) == -1 and exponent.is_integer()
        form *= key.expression ** (unsigned(exponent)[1] if is_sign else _short_exponent(exponent))
    return form


def _with_one_base(product: Expression, oracle: Oracle) -> Expression:
    """Join the powers with one exponent. If that is not a number, its sign may differ, and a base may be a number."""
    groups: dict[Key, list[tuple[Expression, Expression]]] = {}
    for factor in factors(product):
        base, exponent = _base_and_exponent(factor)
        if not exponent.is_numeric():
            sign = -1 if Key(-exponent) in groups else 1
            groups.setdefault(Key(sign * exponent), []).append((factor, base**sign))
        elif not exponent.is_integer() and not base.is_numeric():
            groups.setdefault(Key(exponent), []).append((factor, base))
    for key, alike in groups.items():
        if len(alike) > 1:
            alike = [(factor, base) for factor, base in alike if oracle.prover().weak_sign(base) == 1]
        if len(alike) > 1:
            split, base = (prod(column, ONE) for column in zip(*alike, strict=True))
            forms = [shortest([base, normal(base)]) ** key.expression, split]
            if key.expression.is_numeric():
                forms.append(Values(oracle).power(normal(base), key.expression))
            else:
                forms.append((1 / base) ** -key.expression)
            product = product / split * min(forms, key=size)
    return product


def _with_tangents(product: Expression) -> Expression:
    exponents = {Key(base): k for base, k in map(as_power, factors(product)) if k.is_integer()}
    for key, k in exponents.items():
        name = operation(key.expression)
        if name in ("sin", "sinh"):
            suffix, (u,) = "h" if name in HYPERBOLIC else "", key.expression.operands()
            cosine = getattr(sage.all, "cos" + suffix)(u)
            if exponents.get(Key(cosine)) == -k:
                tangent = getattr(sage.all, ("tan" if k > 0 else "cot") + suffix)(u)
                product *= (cosine / key.expression) ** k * tangent ** abs(k)
    return product


def with_hyperbolic_binomials(product: Expression) -> Expression:
    r"""
    Return ``product`` with a hyperbolic sine or cosine for each factor `c (e^u \pm 1)`.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.products import with_hyperbolic_binomials
        sage: with_hyperbolic_binomials((exp(2*x) - 1)/(exp(2*x) + 1))
        sinh(x)/cosh(x)
    """
    form = product
    for base, k in map(as_power, factors(product)):
        terms = summands(base)
        if len(terms) == 2 and k.is_integer():
            sign, ratio = coefficient(terms[0] / terms[1])
            if abs(sign) == 1 and operation(ratio) == "exp":
                half = ratio.operands()[0] / 2
                side, angle = unsigned(half)
                function = cosh(angle) if sign > 0 else -side * sinh(angle)
                form = form / base**k * (2 * terms[1] * exp(half) * function) ** k
    return form


def compact(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` multiplied out, or collected by its functions, or factored, and with its products merged.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.products import Oracle, compact
        sage: a = var("a"); oracle = Oracle(x, {"a": 2})
        sage: compact(a^2*erf(a) + (2*a + 1)*erf(a) + 1, oracle)
        (a + 1)^2*erf(a) + 1
        sage: compact(exp(a)/(exp(2*a) + 1), oracle)
        1/2/cosh(a)
    """
    expanded = normal(with_split_factors(value, oracle))
    forms = [expanded]
    if size(expanded) <= LONGEST and "+" in contents(expanded):
        forms += _gathered_forms(expanded, oracle)
    best = shortest(with_merged_factors(form, oracle) for form in forms)
    if value.is_trivially_equal(expanded):
        return best
    return plainest([best, with_merged_factors(value, oracle)])


def _gathered_forms(expanded: Expression, oracle: Oracle) -> list[Expression]:
    """Return the sum collected in several ways. A number is not factored, as `\\pi^2/4 - \\pi/2` is not in print."""
    by_function = collected(expanded, lambda factor: operation(as_power(factor)[0]) not in ("", "+"))
    if not oracle.is_symbolic(expanded):
        forms = [total(atom * c for atom, c in by_function)]
        is_hyperbolic = "exp" in contents(expanded)
        return [*forms, with_hyperbolic_binomials(factored(expanded))] if is_hyperbolic else forms
    whole = factored(expanded)
    forms = [whole, with_hyperbolic_binomials(whole)]
    for groups in (by_function, collected(expanded, _is_special)):
        if any(not atom.is_trivially_equal(1) for atom, _ in groups):
            forms.append(total(atom * shortest([c, factored(c)]) for atom, c in groups))
    return forms


def _is_special(factor: Expression) -> bool:
    return any(row and not row.is_elementary for row in map(row_of, quantities(factor)))

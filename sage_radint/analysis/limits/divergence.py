r"""
Whether an integral converges at a point, and proofs that it does not, for almost all values of the parameters.

That is the identity theorem, so the function has to be analytic on a connected set. `|a| + a` is not.
"""

from contextlib import suppress
from typing import NamedTuple

from sage.all import SR, Expression, prod
from sage.symbolic.function import BuiltinFunction

from sage_radint.analysis.constants.algebraic import is_proved_zero
from sage_radint.analysis.constants.oracle import Oracle, RecordingOracle
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.expansion import Expansion, leading_term, limit, with_enough_terms
from sage_radint.analysis.limits.monomials import UNIT, Monomial, W, compare, iterated_logarithm
from sage_radint.analysis.limits.series import TooFewTerms
from sage_radint.analysis.parts import is_linear, separated
from sage_radint.analysis.singularities.periods import period_of
from sage_radint.analysis.singularities.solving import vanishing_parts
from sage_radint.control.errors import BadSample, Undecided
from sage_radint.expressions.functions import ANGULAR
from sage_radint.expressions.terms import ONE, factors, operation, subexpressions


class Divergent(ValueError):
    r"""
    The integral is proved to diverge, at the point that the message names.

    EXAMPLES::

        sage: from sage_radint.analysis.limits.divergence import Divergent
        sage: Divergent("the integral is divergent at x = 0").sentence()
        'The integral is divergent at x = 0.'
    """

    @classmethod
    def from_sentence(cls, sentence: str) -> "Divergent":
        """Return the error whose :meth:`sentence` is given."""
        return cls(sentence[0].lower() + sentence[1:].removesuffix("."))

    def sentence(self) -> str:
        """Return the reason that a user is given."""
        return f"{str(self)[0].upper()}{str(self)[1:]}."


class Divergence(NamedTuple):
    r"""
    A proof of divergence near a sample: under the conditions in the ``record``, if ``coefficient`` is not 0.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.divergence import Interval, divergence_at
        sage: unit = Interval(Oracle(x, {"p": -3/2}, real="p"), SR(0), SR(1))
        sage: [divergence_at(f, None, unit, -1).is_generic() for f in (1/x, x^var("p"))]
        [True, False]
    """

    record: RecordingOracle
    coefficient: Expression

    def is_generic(self) -> bool:
        """Return whether it rests on no condition, and on no coefficient that may vanish on an open set."""
        record = self.record
        return not record.conditions and all(is_generically_nonzero(e, record) for e in list(record.nonzero))


def converges(f: Expression, interval: Interval, side: int) -> bool:
    r"""
    Return whether the integral of ``f`` converges at one ``side`` of ``interval``, term by term of its series.

    A recording oracle notes the conditions on the parameters that this rests on.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.divergence import Interval, converges
        sage: tail = Interval(Oracle(x), SR(1), SR(oo))
        sage: [converges(f, tail, 1) for f in (sin(x)/sqrt(x), sin(x)^2/x, cos(x^2), x*cos(x))]
        [True, False, True, False]
    """
    return _divergent_coefficient(f, interval, side) is None


def _divergent_coefficient(f: Expression, interval: Interval, side: int) -> Expression | None:
    """Return the coefficient of the first term in the series of ``f`` whose integral diverges, if there is one."""
    oracle, measure = interval.oracle, _measure(f, interval, side)

    def is_integrable(monomial: Monomial) -> bool:
        return compare(monomial * measure, UNIT, oracle) < 0

    def term_converges(monomial: Monomial) -> bool:
        fastest = monomial.fastest_phase(oracle)
        if fastest is None:
            return is_integrable(monomial)
        phase, frequency = fastest
        if not oracle.known_sign(frequency) and compare(monomial * measure, UNIT, oracle.copy()) < 0:
            return is_integrable(monomial)
        oracle.sign(frequency)
        # By parts, the integral has the size of the term over the derivative of its phase.
        return compare(monomial * _jacobian(interval, side) * phase.rate(oracle) ** -1, UNIT, oracle) < 0

    def read(expansion: Expansion) -> Expression | None:
        series = expansion.of(f)
        if interval.is_principal(side):  # Both sides have the same scale, and only their sum counts.
            series = expansion.ring.add(series, Expansion(interval.mirrored(side), -side, expansion.ring.length).of(f))
        for monomial, coefficient in series.terms:
            if not term_converges(monomial):
                return coefficient
        if series.error is not None and not is_integrable(series.error):
            raise TooFewTerms
        return None

    return with_enough_terms(read, interval, side)


def divergence_at(f: Expression, F: Expression | None, interval: Interval, side: int) -> Divergence | None:
    r"""
    Return a proof that the integral of ``f`` diverges at one ``side`` of ``interval``, a generic one if there is any.

    The proof is the series of ``f``, or that ``f`` has a periodic factor, or that its antiderivative ``F`` has no
    limit. It may rest on no zero that was only seen numerically. If it would, this raises ``BadSample``.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.divergence import Interval, divergence_at
        sage: tail = Interval(Oracle(x, {"p": 1/3}), SR(1), SR(oo))
        sage: divergence_at(1/x^2, None, tail, 1), divergence_at(x^var("p"), None, tail, 1).record.conditions
        (None, [p + 1 > 0])
    """
    claims = [
        lambda near: _divergent_coefficient(f, near, side),
        lambda near: _recurring_value(f, near, side),
        lambda near: ONE if F is not None and limit(F, near, side) is None else None,
    ]
    local, is_likely = None, False
    for claim in claims[:1] if interval.is_principal(side) else claims:
        record = interval.oracle.recording()
        with suppress(Undecided):
            coefficient = claim(interval.under(record))
            is_likely = is_likely or coefficient is not None
            if coefficient is not None and all(is_proved_zero(e, record) for e in list(record.guesses)):
                proof = Divergence(record, coefficient)
                if proof.is_generic():
                    return proof
                local = local or proof
    if is_likely and local is None:
        raise BadSample(f"The integral seems to diverge at {interval.end(side)}.")
    return local


def _recurring_value(f: Expression, interval: Interval, side: int) -> Expression | None:
    """Return a coefficient of ``f``, if that is periodic, or a periodic function of one sign times a divergent one."""
    oracle = interval.oracle
    if not interval.end(side).is_infinity():
        return None
    if period_of(f, oracle) is not None:
        return separated(f, oracle.x)[0] if not interval.vanishes(f) and is_generically_nonzero(f, oracle) else None
    wave = periodic_factor(f, oracle)
    if not wave.has(oracle.x) or not interval.prover.weak_sign(wave) or _recurring_value(wave, interval, side) is None:
        return None
    monomial, c = leading_term(f / wave, interval, side)
    return None if monomial.phase or compare(monomial * _measure(f, interval, side), UNIT, oracle) < 0 else c


def periodic_factor(f: Expression, oracle: Oracle) -> Expression:
    r"""
    Return the product of the factors of ``f`` that are periodic.

    EXAMPLES::

        sage: from sage_radint.analysis.limits.divergence import Oracle, periodic_factor
        sage: periodic_factor(abs(sin(x))/x, Oracle(x))
        abs(sin(x))
    """
    return prod((g for g in factors(f) if g.has(oracle.x) and period_of(g, oracle) is not None), ONE)


def comparison(f: Expression, interval: Interval, side: int, name: str, diverges: bool = False) -> str:
    r"""
    Return the clause that says what ``f`` is like at one ``side`` of ``interval``, in the variable of that ``name``.

    EXAMPLES::

        sage: from sage_radint.analysis.limits.divergence import Interval, Oracle, comparison
        sage: comparison(sin(x)^2/(x + 1), Interval(Oracle(x), SR(0), SR(oo)), 1, "x")
        'the integrand is like sin(x)^2/x'
    """
    oracle = interval.oracle.copy()
    wave = periodic_factor(f, oracle) if interval.end(side).is_infinity() else ONE
    with suppress(Undecided):
        monomial, c = leading_term(f / wave, interval.under(oracle), side)
        term = wave * c * Expansion(interval, side, 1).written(monomial)
        is_misleading = diverges and _is_seen_to_converge(term, interval.under(oracle), side)
        if not is_misleading and not any(str(v) in oracle.named for v in term.variables()):
            return f"the integrand is like {term.subs({oracle.x: SR.symbol(name)})}"
    return "the series of the integrand shows it"


def _is_seen_to_converge(f: Expression, interval: Interval, side: int) -> bool:
    with suppress(Undecided):
        return converges(f, interval, side)
    return False


def _jacobian(interval: Interval, side: int) -> Monomial:
    """Return the size of `dx` in units of `dw/w`."""
    return W if interval.end(side).is_infinity() else W**-1


def _measure(f: Expression, interval: Interval, side: int) -> Monomial:
    r"""Return `dx` in units of `dw/(w \log w \log\log w \cdots)`, which diverges however many logarithms it has."""
    measure = _jacobian(interval, side)
    for depth in range(1, 1 + min(sum(bool(part.operands()) for part in subexpressions(f)), 21)):
        measure *= iterated_logarithm(depth)
    return measure


def is_generically_nonzero(e: Expression, oracle: Oracle) -> bool:
    r"""
    Return whether ``e``, which is nonzero at the sample, is proved to vanish on no open set of parameters.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.divergence import is_generically_nonzero
        sage: a = var("a")
        sage: [is_generically_nonzero(e, Oracle(x, {"a": 2})) for e in (sqrt(a)*(a - sin(a)), sqrt(a^2) + a)]
        [True, False]
    """
    if not oracle.is_symbolic(e) or oracle.prover().sign(e) in (1, -1):
        return True
    if operation(e) in ("^", "abs", "sgn", "real_nth_root"):
        return is_generically_nonzero(e.operands()[0], oracle)
    if (parts := vanishing_parts(e)) is not None:
        return all(is_generically_nonzero(part, oracle) for part in parts)
    others = [part for part in subexpressions(e) if not _is_meromorphic(part, oracle)]
    return not others or _have_one_cut(others)


def _is_meromorphic(part: Expression, oracle: Oracle) -> bool:
    """Return whether the outermost operation of ``part`` is meromorphic in the parameters where they may lie."""
    name, operands = operation(part), part.operands()
    if name in ("", "+", "*") or (name == "^" and operands[1].is_numeric() and operands[1].is_integer()):
        return True
    if isinstance(part.operator(), BuiltinFunction) and str(part) in oracle.sample:
        return False  # It is sampled as a parameter of its own, but may be constant on an open set, as ``arg(a)`` is.
    if not any(str(v) in oracle.sample for v in part.variables()):
        return True
    if any(v.is_integer() for v in part.variables()):
        return False
    if name == "exp" or name in ANGULAR or (name == "^" and not operands[0].variables()):
        return True
    u, prover = operands[0], oracle.prover()
    is_convex = all(fact.signs != {-1, 1} and is_linear(fact.expression) for fact in prover.facts_about(u))
    if not is_convex or not all(map(u.is_polynomial, u.variables())):
        return False
    if name in ("arctan", "arcsinh"):
        return prover.signs(u) is not None
    return name in ("^", "log") and prover.sign(u) == 1


def _have_one_cut(parts: list[Expression]) -> bool:
    """Return whether the ``parts`` are powers and logarithms of one linear function, so analytic in a half-plane."""
    u = parts[0].operands()[0]
    is_same = all(operation(part) in ("^", "log") and part.operands()[0].is_trivially_equal(u) for part in parts)
    is_discrete = any(v.is_integer() for part in parts for v in part.variables())
    return is_same and not is_discrete and is_linear(u)

r"""
The one check that every backend's answer gets, and the record of how an attempt ended.
"""

import pickle
from dataclasses import dataclass, field

from sage.all import QQ, SR, Expression, I
from sage.symbolic.integration.integral import indefinite_integral

from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.formula import UnsupportedFunction
from sage_radint.expressions.numerics import check_antiderivative, evaluate

#: Every verdict, best first, with its meaning.
VERDICTS = {
    "correct": "the derivative is the integrand at every sample point",
    "nonelementary": "proved to have no elementary integral",
    "partial": "right at some points, but on another branch at others",
    "wrong": "the derivative is not the integrand",
    "unchecked": "an answer that could not be evaluated",
    "unsolved": "no answer, or one that still holds an integral",
    "timeout": "stopped at the time limit",
    "memory": "stopped at the memory limit",
    "error": "an exception, a question or a crash",
    "missing": "not installed",
}

_POINTS = [QQ((k, 1009)) for k in (137, 613, 1381, 2719, 9137, -373, -877, -1831, -7309)]
_POINTS += [(371 + 613 * I) / 1009, (-1317 - 829 * I) / 1009]


@dataclass(frozen=True)
class Outcome:
    r"""
    How one backend did on one integral.

    ``verdict`` is a key of :data:`VERDICTS`. ``answer`` is the printed answer, or else the reason that there is none.
    ``size`` counts its names, numbers and operators. ``megabytes`` is the growth in memory that was seen.

    EXAMPLES::

        sage: from sage_radint.comparison.verdicts import Outcome
        sage: Outcome("giac", "missing")
        Outcome(backend='giac', verdict='missing', seconds=None, size=None, answer='')
    """

    backend: str
    verdict: str
    seconds: float | None = None
    size: int | None = None
    answer: str = ""
    megabytes: float = field(default=0.0, repr=False)
    pickled: bytes | None = field(default=None, repr=False)

    @property
    def is_solved(self) -> bool:
        r"""
        Whether the integral was done correctly, or proved not to be elementary.

        EXAMPLES::

            sage: from sage_radint.comparison.verdicts import Outcome
            sage: Outcome("maxima", "partial").is_solved
            False
        """
        return self.verdict in ("correct", "nonelementary")

    @property
    def expression(self) -> Expression | None:
        r"""
        The answer as a symbolic expression, or ``None`` if there is none.

        EXAMPLES::

            sage: from sage_radint import compare
            sage: compare(2*x, x, backends=["radint"])["radint"].expression(x=3)
            9
        """
        return None if self.pickled is None else pickle.loads(self.pickled)


def judge(f: Expression, answer: Expression, x: Expression) -> str:
    r"""
    Return the verdict on ``answer`` as an antiderivative of ``f``, on principal branches.

    EXAMPLES::

        sage: from sage_radint.comparison.verdicts import judge
        sage: [judge(sqrt(x^2), F, x) for F in (x*sqrt(x^2)/2, x^2/2, x^2, integrate(sqrt(x^2), x, hold=True))]
        ['correct', 'partial', 'wrong', 'unsolved']
        sage: judge(exp(-x^2), sqrt(pi)*erf(x)/2, x)
        'correct'
    """
    if answer.has(indefinite_integral(SR.wild(0), SR.wild(1), hold=True)):
        return "unsolved"
    is_right = check_antiderivative(f, answer, x, thorough=True)
    if is_right:
        return "correct"
    # A special function that cannot be evaluated often has a derivative that can.
    matches = _matches(f, answer, x)
    if is_right is None and len(matches) < 3:
        return "unchecked"
    if is_right is None and all(matches):
        return "correct"
    return "partial" if any(matches) else "wrong"


def _matches(f: Expression, answer: Expression, x: Expression) -> list[bool]:
    """Say at which points the symbolic derivative is ``f``, for positive parameters, wherever both have a value."""
    names = sorted({str(symbol) for symbol in f.variables() + answer.variables()})
    parameters = {name: QQ((700 + 313 * k * k, 1013)) for k, name in enumerate(names)}
    try:
        derivative = answer.diff(x)
        pairs = [[evaluate(g, parameters | {str(x): point}, 256) for g in (f, derivative)] for point in _POINTS]
    except (UnsupportedFunction, NotImplementedError, TypeError, RuntimeError):  # Some functions have no derivative.
        return []
    return [bool(abs(u - v) <= abs(u) >> 30) for u, v in pairs if is_finite(u - v) and u.accuracy() > 40]

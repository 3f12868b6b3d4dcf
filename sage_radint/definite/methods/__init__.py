r"""
The ways to the value of a definite integral.

A method takes the whole problem, and an oracle at one generic sample of the parameters. It returns a
:class:`~sage_radint.definite.case.Value` with its own conditions, or declines with ``Undecided``. If it would have a
value at another sample, it raises ``BadSample``. To add one, write a module here and list it in :data:`METHODS`.
"""

from collections.abc import Callable
from dataclasses import replace

from sage.all import Expression, pi

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.rules.rule import contents
from sage_radint.analysis.singularities.periods import common_period, linear_angles
from sage_radint.control.errors import Undecided
from sage_radint.definite.case import Declined, Value
from sage_radint.definite.methods.antiderivative import by_antiderivative
from sage_radint.definite.methods.mellin import by_mellin_transforms
from sage_radint.definite.methods.symmetry import by_parity, by_symmetry
from sage_radint.definite.problem import BadSample, DefiniteProblem
from sage_radint.expressions.terms import factors, rational

Method = Callable[[DefiniteProblem, Oracle], Value]

#: In the order in which they are tried, each with the sentence for its step.
METHODS: dict[Method, str] = {
    by_parity: "Leave out the odd part of the integrand, and cut the interval where the rest is not smooth.",
    by_antiderivative: "Take out constants, cut the interval where the integrand is not smooth, and count periods.",
    by_mellin_transforms: "Multiply the Mellin transforms of the factors, and add up the residues.",
    by_symmetry: "Reflect the interval, and leave out the part of the integrand that changes its sign.",
}
#: Past this degree in the sine of one angle, an antiderivative takes seconds, so it is tried last.
HIGHEST_HARMONIC = 40


def first_value(problem: DefiniteProblem, oracle: Oracle) -> Value:
    r"""
    Return the value by the first method that has one, if possible with no root sum.

    Otherwise raise the first ``BadSample``, or the first failure.

    EXAMPLES::

        sage: from sage_radint.definite.methods import DefiniteProblem, first_value
        sage: problem = DefiniteProblem(abs(x), x, SR(-1), SR(2))
        sage: first_value(problem, problem.oracle({})).value
        5/2
    """
    failures, root_sums = [], []
    is_postponed = _has_high_harmonics(problem.f, oracle)
    methods = [by_antiderivative, by_mellin_transforms] if oracle.poles else METHODS
    for method in sorted(methods, key=lambda method: is_postponed and method is by_antiderivative):
        try:
            found = replace(method(problem, oracle), method=method)
            if "root_sum" not in contents(found.value):
                return found
            root_sums.append(found)
        except Declined:
            continue
        except Undecided as failure:
            failures.append(failure)
    if root_sums:
        return root_sums[0]
    raise next((failure for failure in failures if isinstance(failure, BadSample)), failures[0])


def _has_high_harmonics(f: Expression, oracle: Oracle) -> bool:
    angles = [angle for factor in factors(f) for angle in linear_angles(factor, oracle.x)[:1]]
    period = common_period(angles, oracle) if len(angles) > 2 else None
    if period is None:
        return False
    harmonics = [rational(angle.operands()[0].diff(oracle.x) * period / (2 * pi)) or 0 for angle in angles]
    return sum(map(abs, harmonics)) > HIGHEST_HARMONIC

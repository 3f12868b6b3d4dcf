r"""
Values of polylogarithms in real form, and with few different arguments.
"""

from contextlib import suppress
from functools import partial

from sage.all import QQ, SR, ZZ, Expression, I, catalan, imag_part, pi, polylog, real_part, zeta

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import neater, normal
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.parts import with_rule
from sage_radint.analysis.rules.rule import Rule
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import HALF, rational, shortest
from sage_radint.families.polylog.bloch import by_five_term_relation
from sage_radint.families.polylog.rows import inversion_polynomial


def with_real_polylogarithms(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` with its polylogarithms in the unit disc and the upper half plane.

    EXAMPLES::

        sage: from sage_radint.families.polylog.identities import Oracle, with_real_polylogarithms
        sage: with_real_polylogarithms(dilog(1/3) + dilog(2/3) + log(2/3)*log(1/3), Oracle(x))
        1/6*pi^2
        sage: with_real_polylogarithms(dilog((1 + I*sqrt(3))/2) + dilog((1 - I*sqrt(3))/2), Oracle(x))
        1/18*pi^2
    """
    forms = []
    for is_reduced in (False, True):
        with suppress(Undecided):
            table = _Polylogarithms(oracle, is_reduced)
            form = with_rule(with_rule(value, "polylog", table.of), "dilog", partial(table.of, SR(2)))
            forms.append(normal(table.values.of(form)))
    return shortest(forms or [value])


class _Polylogarithms:
    """Writes equal arguments alike. If ``is_reduced``, a real argument of a dilogarithm is moved to at most a half."""

    def __init__(self, oracle: Oracle, is_reduced: bool) -> None:
        self.oracle, self.values, self.is_reduced = oracle, Values(oracle), is_reduced
        self.arguments: list[Expression] = [SR(c) for c in (0, 1, -1, HALF, I)]

    def of(self, order: Expression, z: Expression) -> Expression | None:
        n = rational(order)
        if n is None or n not in ZZ or n < 2 or not self.oracle.is_number(z):
            return None
        pair = self.values.parts(z)
        if pair is None:
            return None
        real, imag = map(neater, pair)
        return self._complex(ZZ(n), real, imag) if self.oracle.sampled_sign(imag) else self._real(ZZ(n), real)

    def _log(self, z: Expression) -> Expression:
        return self.values.apply("log", z)

    def _known(self, z: Expression) -> Expression:
        for other in self.arguments:
            if self.oracle.vanishes(z - other):
                return other
        self.arguments.append(z)
        return z

    def _real(self, n: int, z: Expression) -> Expression:
        sign, z = self.oracle.sampled_sign, self._known(z)
        if sign(z - 1) > 0 or (self.is_reduced and sign(z + 1) < 0):
            return inversion_polynomial(n, self._log(-z)) - (-1) ** n * self._real(n, neater(1 / z))
        if self.is_reduced and n == 2 and sign(z * z - 1) < 0:
            if sign(z) < 0:  # Landen's identity.
                return -self._real(n, neater(z / (z - 1))) - self._log(1 - z) ** 2 / 2
            if sign(2 * z - 1) > 0:  # Euler's reflection.
                return pi**2 / 6 - self._log(z) * self._log(1 - z) - self._real(n, neater(1 - z))
        if n == 3 and rational(z) == HALF:
            return 7 * zeta(3) / 8 - pi**2 * self._log(SR(2)) / 12 + self._log(SR(2)) ** 3 / 6
        return SR(polylog(n, z))

    def _complex(self, n: int, real: Expression, imag: Expression) -> Expression:
        sign, norm = self.oracle.sampled_sign, neater(real**2 + imag**2)
        if sign(norm - 1) > 0:
            inside = self._complex(n, neater(real / norm), neater(-imag / norm))
            return inversion_polynomial(n, self._log(-real - I * imag)) - (-1) ** n * inside
        side = sign(imag)
        z = self._known(real + I * side * imag)
        parts = [part(polylog(n, z, hold=True), hold=True) for part in (real_part, imag_part)]
        if z.is_trivially_equal(SR(I)):
            parts = [QQ(2) ** -n * polylog(n, -1), SR(catalan) if n == 2 else parts[1]]
        if not sign(norm - 1):  # The inverse is the conjugate.
            parts[n % 2] = inversion_polynomial(n, self._log(-z)) / (2 * I if n % 2 else 2)
        return parts[0] + I * side * parts[1]


IDENTITIES = (
    Rule(with_real_polylogarithms, ["dilog", "polylog"], uses_sample=True),
    Rule(by_five_term_relation, ["dilog", "polylog"]),
)

r"""
A value with one factored coefficient for each special function, and with factored arguments.

Only identities of rational functions are used: each root and each function is a letter.
"""

from typing import Any

from sage.all import QQ, SR, Expression, PolynomialRing, prod

from sage_radint.control.clock import checkpoint
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.size import shortest, size, unsigned
from sage_radint.expressions.terms import (
    ONE,
    ZERO,
    Key,
    as_power,
    factors,
    operation,
    rational,
    subexpressions,
    total,
    with_operands,
)

#: The size of the longest expression that is factored, and the highest power of a sum in it.
LONGEST, HIGHEST = 400, 24


def with_factored_coefficients(value: Expression) -> Expression:
    r"""
    Return ``value`` as a short sum over its special functions. An elementary value is left as it is.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.factoring import with_factored_coefficients
        sage: a = var("a")
        sage: with_factored_coefficients(a^2*erf(a/(a + 1) - 1/(a + 1)) + (2*a + 1)*erf((a - 1)/(a + 1)) + 1)
        (a + 1)^2*erf((a - 1)/(a + 1)) + 1
    """
    if not _has_special(value) or size(value) > 8 * LONGEST:
        return value
    value = _with_factored_arguments(value)
    collected = total(key.expression * _factored(c) for key, c in _coefficients(value).items())
    return shortest([value, collected])


def _has_special(e: Expression) -> bool:
    return any(row and not row.is_elementary for row in map(row_of, subexpressions(e)))


def _coefficients(e: Expression) -> dict[Key, Expression]:
    """Return the coefficient of each product of special functions in ``e``."""
    found: dict[Key, Expression] = {}
    if not _has_special(e):
        return {Key(ONE): e}
    if operation(e) == "+":
        for term in e.operands():
            for key, c in _coefficients(term).items():
                found[key] = found.get(key, ZERO) + c
        return found
    special = prod(filter(_has_special, factors(e)), ONE)
    inner = _coefficients(special) if operation(special) == "+" else {Key(special): ONE}
    return {key: c * (e / special) for key, c in inner.items()}


def _with_factored_arguments(e: Expression) -> Expression:
    name, old = operation(e), e.operands()
    if name in ("", "root_sum", "complex_root_of", "hypergeometric", "real_part", "imag_part"):
        return e
    new = [_with_factored_arguments(operand) for operand in old]
    if name not in ("+", "*") and (name != "^" or not old[1].is_integer()):
        new = [_factored(operand) for operand in new]
    return with_operands(e, old, new)


def _factored(e: Expression) -> Expression:
    """Return the shorter of ``e`` and its factored form."""
    if not e.variables() or "+" not in map(operation, subexpressions(e)) or size(e) > LONGEST:
        return e
    checkpoint()
    letters = _Letters(e)
    function = letters.function(e)
    if not function:
        return ZERO
    found = function.factor()
    form = SR(found.unit())
    for p, k in found:
        sign, factor = unsigned(SR(p(*letters.meanings)))
        form *= QQ(sign) ** k * factor**k
    return shortest([e, form])


class _Letters:
    """A letter for each part of ``e`` that is no sum, product or whole power. Powers of a root share one."""

    def __init__(self, e: Expression) -> None:
        self._indices: dict[Key, int] = {}
        self._note(e)
        self.meanings = [key.expression for key in self._indices]
        self._field = PolynomialRing(QQ, len(self.meanings), "v").fraction_field()

    @staticmethod
    def _powers(e: Expression) -> list[tuple[Expression, int]] | None:
        """Return ``e`` as whole powers of its base and of a root of that, unless it is a letter."""
        base, exponent = as_power(e)
        whole, part = exponent.floor(), exponent - exponent.floor()
        if (not whole and part) or exponent == 1 or abs(whole) > HIGHEST:
            return None
        root = base**part
        if part and not as_power(root)[0].is_trivially_equal(base):
            return None
        return [(base, whole), (root, 1)]

    def _note(self, e: Expression) -> None:
        if operation(e) in ("+", "*"):
            parts = e.operands()
        elif powers := self._powers(e):
            parts = [base for base, _ in powers]
        else:
            parts = []
            if rational(e) is None:
                self._indices.setdefault(Key(e), len(self._indices))
        for part in parts:
            self._note(part)

    def function(self, e: Expression) -> Any:
        if (number := rational(e)) is not None:
            return self._field(number)
        if Key(e) in self._indices:
            return self._field.gen(self._indices[Key(e)])
        if operation(e) in ("+", "*"):
            return (sum if operation(e) == "+" else prod)(map(self.function, e.operands()))
        return prod(self.function(base) ** k for base, k in self._powers(e) or [])

r"""
A root sum in SymPy. This module is imported only when one is converted, since SymPy is slow to load.
"""

from typing import Any

import sympy
from sage.symbolic.expression import symbol_table


class SympyRootSum(sympy.RootSum):
    r"""
    SymPy's root sum, without the substitution that makes SymPy's integrals of it wrong.

    SymPy's integrator puts a new symbol for `\log(x - z)`, which then leaves the sum as if it were free of `z`.
    Here that raises ``NotImplementedError``, on which Sage's ``integrate`` holds the integral.

    EXAMPLES::

        sage: from sage_radint import root_sum
        sage: x, z = var("x z")
        sage: F = root_sum(z^3 + z + 1, z*log(x - z), z)._sympy_()
        sage: F.subs(x._sympy_(), 2)._sage_()
        root_sum(z^3 + z + 1, log(-z + 2)*z, z)
        sage: F.integrate(x._sympy_())
        Traceback (most recent call last):
        ...
        NotImplementedError: ... holds the bound variable of a root sum, so nothing can be put for it
    """

    def _eval_subs(self, old: Any, new: Any) -> Any:
        self._refuse_bound(old)
        return self if old in self.fun.variables else None

    def _xreplace(self, rule: Any) -> Any:
        for old in rule:
            self._refuse_bound(old)
        return super()._xreplace(rule)

    def _refuse_bound(self, old: Any) -> None:
        (z,) = self.fun.variables
        if isinstance(old, sympy.Expr) and old != z and old.has(z) and not old.has(SympyRootSum):
            raise NotImplementedError(f"{old} holds the bound variable of a root sum, so nothing can be put for it")

    def _sage_(self) -> Any:
        (z,) = self.fun.variables
        root_sum = symbol_table["functions"]["root_sum"]
        return root_sum(self.poly.as_expr(z)._sage_(), self.fun.expr._sage_(), z._sage_())

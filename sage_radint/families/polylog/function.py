r"""
The polylogarithm in a form that Sage can evaluate.

Sage's ``polylog(3, z).n()`` raises an error unless `z` is already a number, as `e^{1/3}` is not, and its
derivative is wrong for a symbolic order. Its ``dilog`` and ``polylog`` also lose their imaginary part far out on the
cut. The function here has the same name in print and in the other systems, and takes its values from Arb.
"""

from typing import Any

from sage.all import SR, ZZ, Expression, dilog, latex, log
from sage.all import polylog as sage_polylog
from sage.symbolic.function import BuiltinFunction

from sage_radint.expressions.balls import Ball
from sage_radint.expressions.enclosures import numerical_value
from sage_radint.expressions.signs import Prover
from sage_radint.expressions.terms import rational, with_operands


def polylog_ball(order: Any, z: Ball) -> Ball:
    r"""
    Return a ball for `\operatorname{Li}_s(z)`, which on the cut from 1 to `\infty` is the limit from below.

    EXAMPLES::

        sage: from sage_radint.families.polylog.function import polylog_ball
        sage: polylog_ball(2, CBF(100))
        [-7.32395319900...] + [-14.4675688248...]*I
    """
    s = z.parent()(order)
    if s == 1:
        return -(1 - z).log()
    value = z.polylog(s)
    is_real = s.imag().is_zero() and z.imag().is_zero() and z.real() < 1
    return z.parent()(value.real()) if is_real else value


class Polylog(BuiltinFunction):
    r"""
    The polylogarithm `\operatorname{Li}_n(z)` of any order, which prints as ``polylog(n, z)``.

    EXAMPLES::

        sage: from sage_radint.families.polylog.function import evaluable_polylog
        sage: F = evaluable_polylog(3, exp(x)); F, F.diff(x)
        (polylog(3, e^x), polylog(2, e^x))
        sage: F(x=-1/3).n(digits=20), F(x=5).n()
        (0.80115646558770430226, -4.37724903149873 - 39.2699081698724*I)
        sage: F(x=0), latex(F), F._sympy_()
        (zeta(3), {\rm Li}_{3}\left(e^{x}\right), polylog(3, exp(x)))
        sage: s = var("s"); G = evaluable_polylog(s, -exp(x)); G.diff(x), G(s=3/2, x=1).n()
        (polylog(s - 1, -e^x), -1.57564077615130)
        sage: limit(F, x=-oo), integrate(F, x)
        (0, polylog(4, e^x))
    """

    def __init__(self) -> None:
        super().__init__("evaluable_polylog", nargs=2, evalf_params_first=False)

    def name(self) -> str:
        """Return the name under which users and other systems know the function."""
        return "polylog"

    __repr__ = name

    def _eval_(self, n: Any, z: Any) -> Any:
        order, point = rational(SR(n)), rational(SR(z))
        if point == 0:
            return ZZ(0)
        if order == 1:
            return -log(1 - z)
        if order is None or point is None or order < 1 or point > 1:
            return None
        return sage_polylog(n, z) if order in ZZ or abs(point) == 1 else None

    def _derivative_(self, n: Any, z: Any, diff_param: int) -> Expression:
        if diff_param == 0:
            raise NotImplementedError("polylog can be differentiated only in its last argument")
        return self(n - 1, z) / z

    def _evalf_(self, n: Any, z: Any, parent: Any = None, algorithm: Any = None) -> Any:
        if any(isinstance(u, Expression) and u.variables() for u in (n, z)):
            raise TypeError("cannot evaluate polylog with free variables numerically")
        return numerical_value(polylog_ball, (n, z), parent)

    def _method_arguments(self, n: Any, z: Any) -> list[Any]:
        """A ball has a method of this name, which takes the order."""
        return [z, n]

    def _print_(self, n: Any, z: Any) -> str:
        return f"polylog({n}, {z})"

    def _print_latex_(self, n: Any, z: Any) -> str:
        return rf"{{\rm Li}}_{{{latex(n)}}}\left({latex(z)}\right)"

    def _sympy_(self, n: Any, z: Any) -> Any:
        return sage_polylog(n, z)._sympy_()

    def _interface_init_(self, interface: Any = None) -> str:
        return "polylog"

    def _maxima_init_(self, interface: Any = None) -> str:
        """``limit`` and ``integrate`` ask for a name alone, so this defines one that stands for Maxima's ``li``."""
        return "(radint_polylog(n, z) := li[n](z), 'radint_polylog)"

    def _maxima_init_evaled_(self, *arguments: Any) -> str:
        n, z = (u if isinstance(u, str) else u._maxima_init_() for u in arguments)
        return f"li[{n}]({z})"

    def _mathematica_init_(self) -> str:
        return "PolyLog"


evaluable_polylog = Polylog()


def with_evaluable_polylogarithms(e: Expression, prover: Prover) -> Expression:
    r"""
    Return ``e`` with :class:`Polylog` for Sage's polylogarithms. A ``dilog`` stays if it is proved to be off its cut.

    EXAMPLES::

        sage: from sage_radint.families.polylog.function import Prover, with_evaluable_polylogarithms
        sage: with_evaluable_polylogarithms(dilog(-x^2) + dilog(x), Prover(real="x"))
        dilog(-x^2) + polylog(2, x)
        sage: with_evaluable_polylogarithms(polylog(3, e^-2), Prover()).n()
        0.137722179649568
    """
    if e.operator() in (None, tuple):
        return e
    old = e.operands()
    new = [with_evaluable_polylogarithms(operand, prover) for operand in old]
    if e.operator() == sage_polylog:
        return SR(evaluable_polylog(*new))
    if e.operator() == dilog and prover.weak_sign(1 - new[0]) != 1:
        return SR(evaluable_polylog(2, *new))
    return with_operands(e, old, new)

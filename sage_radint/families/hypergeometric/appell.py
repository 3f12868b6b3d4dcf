r"""
The symbolic function ``appell_f1(a, b1, b2, c, u, v)``: Appell's first hypergeometric function of two variables.
"""

from typing import Any

from sage.all import SR, ZZ, Expression, hypergeometric, latex
from sage.structure.element import parent as parent_of
from sage.symbolic.function import BuiltinFunction

from sage_radint.expressions.enclosures import BALL_FIELDS, numerical_value
from sage_radint.families.hypergeometric.euler_integral import appell_ball


class AppellF1(BuiltinFunction):
    r"""
    Appell's function `F_1(a; b_1, b_2; c; u, v)`, written ``appell_f1(a, b1, b2, c, u, v)``.

    For `|u|, |v| < 1` it is the sum of `\frac{(a)_{j + k} (b_1)_j (b_2)_k}{(c)_{j + k}} \frac{u^j v^k}{j! k!}`. Like
    `{}_2F_1` it is cut from 1 to `\infty` in `u` and in `v`, and on a cut it takes the value from below. At a singular
    point its numerical value is NaN.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.appell import appell_f1
        sage: F = appell_f1(1/3, 1/2, 1, 4/3, x, -2*x); F
        appell_f1(1/3, 1/2, 1, 4/3, x, -2*x)
        sage: F.diff(x)
        1/8*appell_f1(4/3, 3/2, 1, 7/3, x, -2*x) - 1/2*appell_f1(4/3, 1/2, 2, 7/3, x, -2*x)
        sage: F(x=1/2).n(digits=30), F(x=10).n()
        (0.888162641438192396010781218213, 0.424714033374125 - 0.101108459630391*I)
        sage: latex(F)
        F_1\left(\frac{1}{3}; \frac{1}{2}, 1; \frac{4}{3}; x, -2 \, x\right)
        sage: F._sympy_()
        appellf1(1/3, 1/2, 1, 4/3, x, -2*x)
        sage: plot(F, (x, 0, 0.9), plot_points=10)
        Graphics object consisting of 1 graphics primitive

    It is Gauss's function where one variable drops out::

        sage: appell_f1(1/3, 1/2, 1, 4/3, x, 0), F(x=0)
        (hypergeometric((1/3, 1/2), (4/3,), x), 1)
    """

    def __init__(self) -> None:
        conversions = {"sympy": "appellf1", "mathematica": "AppellF1", "maple": "AppellF1"}
        super().__init__("appell_f1", nargs=6, conversions=conversions, evalf_params_first=False)

    def _eval_(self, *arguments: Any) -> Any:
        fields = [parent_of(z) for z in arguments if isinstance(parent_of(z), BALL_FIELDS)]
        if fields and not any(isinstance(z, Expression) for z in arguments):
            return self._evalf_(*arguments, parent=fields[0])
        a, b1, b2, c, u, v = (SR(z) for z in arguments)
        pairs = [(b, z) for b, z in ((b1, u), (b2, v)) if not b.is_trivial_zero() and not z.is_trivial_zero()]
        if a.is_trivial_zero() or not pairs:
            return ZZ(1)
        if len(pairs) == 1:
            return hypergeometric([a, pairs[0][0]], [c], pairs[0][1])
        return None

    def _derivative_(self, a: Any, b1: Any, b2: Any, c: Any, u: Any, v: Any, diff_param: int) -> Expression:
        if diff_param == 4:
            return SR(a) * b1 / c * self(a + 1, b1 + 1, b2, c + 1, u, v)
        if diff_param == 5:
            return SR(a) * b2 / c * self(a + 1, b1, b2 + 1, c + 1, u, v)
        raise NotImplementedError("appell_f1 can be differentiated only in its last two arguments")

    def _evalf_(self, *arguments: Any, parent: Any = None, algorithm: Any = None) -> Any:
        if any(isinstance(z, Expression) and z.variables() for z in arguments):
            raise TypeError("cannot evaluate appell_f1 with free variables numerically")
        return numerical_value(appell_ball, arguments, parent)

    def _method_arguments(self, *arguments: Any) -> list[Any]:
        """Sage looks for a method of the first of these, and calls the function on balls when it finds none."""
        return list(arguments)

    def _sympy_(self, *arguments: Any) -> Any:
        from sympy import appellf1

        appellf1._sage_ = lambda function: self(*(z._sage_() for z in function.args))  # Sage knows no way back.
        return appellf1(*(SR(z)._sympy_() for z in arguments))

    def _print_latex_(self, *arguments: Any) -> str:
        return r"F_1\left({}; {}, {}; {}; {}, {}\right)".format(*map(latex, arguments))


appell_f1 = AppellF1()

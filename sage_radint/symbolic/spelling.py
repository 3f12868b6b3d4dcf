r"""
What the letters of a tower stand for, in the user's own expressions.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from sage.all import SR

from sage_radint.fields.polynomials import Polynomial, Scalar
from sage_radint.fields.tower import Tower

Expression: TypeAlias = Any


@dataclass(frozen=True, eq=False)
class Spelling:
    r"""
    The expression for each generator, parameter and radical of ``tower``, and for the elements of its number field.

    ``radicals`` is indexed like ``tower.radicals``. Its expressions need not be powers: over `t = \sin x` the radical
    of `1 - t^2` is `\cos x`. A radical that it leaves out is the principal root of its radicand.

    EXAMPLES::

        sage: from sage_radint.symbolic.spelling import Spelling, Tower
        sage: T = Tower.rational(QQ); t, = T.space.generators; y = T.adjoin_radical(T(1 - t^2), 2)
        sage: Spelling(T, {t: sin(x)}, {0: cos(x)}).variables[t]
        sin(x)
    """

    tower: Tower
    variables: dict[Polynomial, Expression]
    radicals: dict[int, Expression] = field(default_factory=dict)
    scalar: Callable[[Scalar], Expression] = SR

r"""
The rows and the series of Kummer's function `M` and Tricomi's `U`.
"""

from sage.all import Expression, factorial, gamma, hypergeometric, hypergeometric_U

from sage_radint.analysis.limits.local import Local, nonpositive_integer, rising
from sage_radint.analysis.limits.series import Series
from sage_radint.expressions.functions.row import Cut, Function, System, in_argument
from sage_radint.expressions.meijer import MeijerG


def _tricomi_system(a: Expression, b: Expression, z: Expression) -> System:
    own, shifted = hypergeometric_U(a, b, z), hypergeometric_U(a + 1, b + 1, z)
    return System(z, [(own, -a * shifted), (shifted, ((z - b) * shifted - own) / z)])


def _tricomi_transform(a: Expression, b: Expression, z: Expression) -> list[MeijerG]:
    if nonpositive_integer(a) or nonpositive_integer(a - b + 1):
        return [MeijerG.series([a, a - b + 1], [], -1 / z, z**-a)]
    return [MeijerG.of(z, [0, 1 - b], [a], factor=1 / (gamma(a) * gamma(a - b + 1)), where=z)]


def _tricomi_series(local: Local, a: Expression, b: Expression, z: Expression) -> Series | None:
    def coefficient(k: int) -> Expression:
        return (-1) ** k * rising(a, k) * rising(a - b + 1, k) / factorial(k)

    if local.varies(a) or local.varies(b) or not local.is_large(z):
        return None
    return local.product(local.power(z, -a), local.power_series(coefficient, local.power(z, -1)))


ROWS = [
    Function(
        "hypergeometric_M",
        3,
        lambda a, b, z: z.hypergeometric([a], [b]),
        in_argument(2, lambda w, a, b, z: a / b * z.hypergeometric([a + 1], [b + 1])),
        is_single_valued=True,
        keeps_real=True,
        rewritten=lambda a, b, z: hypergeometric([a], [b], z),
        mellin=lambda a, b, z: [MeijerG.series([a], [b], z)],
    ),
    Function(
        "hypergeometric_U",
        3,
        lambda a, b, z: z.hypergeometric_U(a, b),
        in_argument(2, lambda w, a, b, z: -a * z.hypergeometric_U(a + 1, b + 1)),
        cut=Cut(0, None, is_reliable=True),
        system=_tricomi_system,
        mellin=_tricomi_transform,
    ),
]

SINGULAR = {("hypergeometric_U", 3): _tricomi_series}

"""The series of each special function approximates it as closely as its error term says."""

import pytest
from balls import evaluate
from sage.all import QQ, SR, elliptic_kc, exp, log, oo, pi, polylog, sage_eval, sin
from sage.all import I as i

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.expansion import Expansion, with_enough_terms
from sage_radint.analysis.limits.series import TooFewTerms

x, a = SR.var("x a")
SAMPLE = {"a": QQ(7) / 11}
ORDERS = ("0", "2", "-1", "1/3", "-3/2", "a")
CYLINDER = ("bessel_J", "bessel_Y", "bessel_I", "bessel_K", "struve_H", "struve_L")
AT_BOTH_ENDS = [
    *(f"{name}({order}, x)" for name in CYLINDER for order in ORDERS),
    *(f"{name}(1/3, (2 + I/10)*x)" for name in CYLINDER),
    *(f"{name}(1/3, -x)" for name in ("bessel_J", "bessel_I", "struve_H", "struve_L")),
    *(f"hypergeometric_U({p}, x)" for p in ("1/3, 1", "a, 3", "1/2, -1", "a, 1/5", "-2, 1/3", "1/3, 4/3")),
    *(f"hypergeometric({p}, -x)" for p in ("[1/3, 1/3], [1]", "[a, 1/2], [2]", "[1/2, 5/2], [1/3]", "[-2, a], [3]")),
    *("hypergeometric_M(a, 2, x)", "hypergeometric([1, 1/3], [2, 1/4], x)", "hypergeometric([], [1/3], -x^2)"),
    *("hypergeometric([a], [1/3, 2], -x^2)", "hypergeometric([1/2, 1], [1/3, 2, 3], x^2)"),
    *("elliptic_kc(-x)", "elliptic_ec(-x)"),
]
AT_ZERO = [
    *("elliptic_kc(1 - x)", "elliptic_ec(1 - x)", "elliptic_kc(1 + x)", "elliptic_f(1, x)", "elliptic_e(pi/4 - x, 2)"),
    *(f"hypergeometric({p}, 1 - x)" for p in ("[1/3, 2/3], [2]", "[a, 1/2], [1/4]", "[5/2, a], [1/2]")),
    "hypergeometric([3, 2], [1/2], 1 - x)",
    *("psi(x)", "zeta(1 + x)", "zetaderiv(1, 1 + x)"),
    *("gamma(x - 2)", "psi(1, x - 1)", "Ei(I*x - 1)", "exp_integral_e1(-I*x - 2)", "cos_integral(-I*x - 1)"),
]
AT_INFINITY = [
    *(f"airy_{name}({u})" for name in ("ai", "bi", "ai_prime", "bi_prime") for u in ("x", "-x")),
    *(
        "bessel_Y(1/3, -x)",
        "bessel_K(1/3, -x)",
        "fresnel_sin(x)",
        "fresnel_cos(-x)",
        "elliptic_e(x, 1/2)",
        "elliptic_pi(1/3, x, 1/2)",
    ),
]


def size_of(monomial, w):
    """The ``monomial`` as an expression in ``w``."""
    value = SR(1)
    for powers, unit in ((monomial.growth, 1), (monomial.phase, i)):
        for scale, exponent in powers:
            logarithm = w if isinstance(scale, int) else size_of(scale, w)
            for _ in range(scale + 1 if isinstance(scale, int) else 0):
                logarithm = log(logarithm)
            value *= exp(unit * getattr(exponent, "expression", exponent) * logarithm, hold=True)
    return value


@pytest.mark.parametrize(
    ("text", "side"), [(t, -1) for t in AT_BOTH_ENDS + AT_ZERO] + [(t, 1) for t in AT_BOTH_ENDS + AT_INFINITY]
)
def test_the_error_of_a_series_has_the_stated_order(text, side):
    f, w = sage_eval(text, {"x": x, "a": a}), SR.var("w")

    def read(expansion):
        if expansion.ring.length < 4:
            raise TooFewTerms
        return expansion.of(f)

    series = with_enough_terms(read, Interval(Oracle(x, SAMPLE, real="a"), SR(0), SR(oo)), side)
    error = f - sum(c * size_of(monomial, w) for monomial, c in series.terms)
    point = SAMPLE | {"w": 4096, "x": QQ(4096) ** side}
    allowed = QQ(2) ** -100 if series.error is None else 300 * abs(evaluate(size_of(series.error, w), point))
    assert series.terms and any(abs(evaluate(error, point, bits)) < allowed for bits in (512, 16000))


def test_a_series_gains_terms_when_its_argument_has_many():
    series = Expansion(Interval(Oracle(x), SR(0), SR(1)), -1, 3).of(elliptic_kc(sin(x / 2) ** 2))
    assert [c / pi for _, c in series.terms] == [QQ(1) / 2, QQ(1) / 32, QQ(11) / 6144]


def test_the_series_of_a_polylogarithm_at_one_has_no_float():
    series = Expansion(Interval(Oracle(x), SR(0), SR(1)), -1, 6).of(polylog(3, exp(-x)))
    assert any(str(c) == "1/12" for _, c in series.terms)

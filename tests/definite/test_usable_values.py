"""Definite values that Sage's own functions could not evaluate, or for which the antiderivative has no value."""

import pytest
from sage.all import SR, sage_eval, var
from scipy.integrate import quad

from sage_radint import decide

NAMES = {str(symbol): symbol for symbol in var("x a s t z")}


def read(text):
    return SR(sage_eval(text, locals=NAMES))


@pytest.mark.parametrize(
    ("integral", "point"),
    [
        ("x^3/(exp(x) - 1), 0, 2", {}),
        ("x^3/(exp(x) - 1), 0, t", {"t": "2"}),
        ("x^3/(exp(x) - 1), 0, t", {"t": "-15"}),
        ("x^4*exp(x)/(exp(x) - 1)^2, 0, t", {"t": "30"}),
        ("x^2/(exp(x) - 1), t, oo", {"t": "sqrt(2)"}),
        ("x^2/(exp(a*x) + 1), 0, 1", {"a": "2"}),
        ("sqrt(x)/(exp(x + 1) - 1), 0, oo", {}),
        ("sqrt(x)/(exp(x - a) + 1), 0, oo", {"a": "2"}),
        ("x^(s - 1)/(exp(x)/z - 1), 0, oo", {"s": "5/2", "z": "exp(-1)"}),
        ("log(x)/(x + a), 1, 2", {"a": "1/7"}),
        ("x^2*tan(x), 0, 1", {}),
        ("1/(x*log(exp(x))), 1, 2", {}),
        ("1/(x*log(x)*log(1/x)), 2, 3", {}),
    ],
)
def test_sage_gives_the_number(integral, point):
    f, low, high = map(read, integral.split(", "))
    x, point = NAMES["x"], {NAMES[name]: read(value) for name, value in point.items()}
    value = decide(f, (x, low, high)).value.subs(point).n()
    ends = [float(low.subs(point)), 100.0 if high.is_infinity() else float(high.subs(point))]
    f = f.subs(point)
    expected = quad(lambda u: float(f.subs({x: u})), *ends, epsabs=0, epsrel=1e-10, limit=200)[0]
    assert abs(complex(value) - expected) < 1e-8 * abs(expected)

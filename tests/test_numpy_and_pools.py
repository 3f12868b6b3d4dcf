"""Answers of every family on NumPy arrays, and on their way back from a process pool."""

import numpy
import pytest
from sage.all import CDF, SR, bessel_J, exp, fast_callable, log, sqrt

from sage_radint import radint

x = SR.var("x")
INTEGRANDS = {
    "elementary": sqrt(x**2 + 1),
    "root_sum": 1 / (x**3 + x + 1),
    "elliptic": sqrt(1 - x**4) / (2 + x**2),
    "gamma": exp(-(x**2)) + exp(x) / x + exp(-(x**3)),
    "hypergeometric": (1 + x**5) ** (SR(1) / 3),
    "appell": x ** (SR(1) / 3) * (1 + x) ** (SR(1) / 5) / (2 + x) ** (SR(1) / 7),
    "polylog": log(x) ** 2 / (1 + x),
    "bessel": x * bessel_J(0, x),
}


@pytest.mark.parametrize("name", INTEGRANDS)
def test_an_answer_is_evaluated_on_an_array(name):
    f, points = INTEGRANDS[name], numpy.linspace(0.2, 0.8, 3)
    F = numpy.vectorize(fast_callable(radint(f, x), vars=[x], domain=CDF), otypes=[complex])
    slopes = (F(points + 1e-5) - F(points - 1e-5)) / 2e-5
    assert numpy.allclose(slopes, [complex(f(x=point)) for point in points], rtol=1e-6)


def test_a_pool_returns_answers_and_held_integrals(python):
    texts = [*map(str, INTEGRANDS.values()), "x^x", "sqrt(x^7 + x + 1)"]
    program = f"""
from multiprocessing import get_context
from sage.all import SR
from sage_radint import radint
integrands = [SR(text) for text in {texts}]
with get_context("fork").Pool(2) as pool:
    found = pool.map(radint, integrands)
print([str(F) for F in found] == [str(radint(f)) for f in integrands], found[-2])
"""
    assert "True integrate(x^x, x)" in str(python("-c", program))

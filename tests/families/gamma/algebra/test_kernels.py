"""A kernel has a derivative in the tower only if all its fields fit together."""

from dataclasses import replace

import pytest
from sage.all import QQ

from sage_radint.control.errors import Undecided
from sage_radint.families.gamma.algebra.kernels import ConjugateIntegrals, IncompleteGamma
from sage_radint.fields.polynomials import Space
from sage_radint.fields.tower import Tower

T = Tower(Space.over(QQ, ["x", "t"], []))
x, t = T.generator(0), T.generator(1)
T.derivatives[:] = T(1), t
y = T.adjoin_radical(x, 3)
GAMMA = IncompleteGamma(y, T(0), T(QQ((1, 3))), x, t)
CONJUGATES = ConjugateIntegrals((T(1), T(2)), (T(-2), T(0), T(1)), T(0), T(1), x, t)


def test_the_derivative_of_a_gamma_function_is_its_integrand():
    assert GAMMA.derivative() == t / y**2


def test_a_sum_over_roots_has_the_derivative_of_its_summands():
    root = T.adjoin_radical(T(2), 2)
    assert CONJUGATES.derivative() == (2 * x + 1) * t / (x * x - 2)
    assert CONJUGATES.derivative() == CONJUGATES.at(root).derivative() + CONJUGATES.at(-root).derivative()


@pytest.mark.parametrize(
    "kernel",
    [
        replace(GAMMA, coefficient=y * y),
        replace(GAMMA, shift=x),
        replace(GAMMA, a=T(QQ((4, 3)))),
        replace(GAMMA, u=2 * x),
        replace(GAMMA, exponential=t * t),
        replace(CONJUGATES, numerator=(x,)),
        replace(CONJUGATES, numerator=(T(1), T(1), T(1))),
        replace(CONJUGATES, modulus=(x, T(0), T(1))),
        replace(CONJUGATES, shift=x),
        replace(CONJUGATES, scale=T(2)),
        replace(CONJUGATES, v=x * x),
        replace(CONJUGATES, exponential=1 / t),
    ],
)
def test_a_spoiled_kernel_has_no_derivative(kernel):
    with pytest.raises(Undecided):
        kernel.derivative()

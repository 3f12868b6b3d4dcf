"""The package's polylogarithm is Sage's in all but its numerical values, and leaves Sage's alone."""

import mpmath
import pytest
import sage.all
from sage.all import (
    CBF,
    CDF,
    CIF,
    QQ,
    RIF,
    SR,
    I,
    dumps,
    exp,
    fast_callable,
    integrate,
    limit,
    loads,
    pi,
    plot,
    polylog,
    sqrt,
)

from sage_radint.families.polylog.function import evaluable_polylog

x = SR.var("x")
F = evaluable_polylog(3, exp(x))


@pytest.mark.parametrize("z", [exp(QQ(1) / 3), sqrt(2) - 3, exp(7), SR(1000), exp(I), 2 + I, exp(-40)], ids=str)
@pytest.mark.parametrize("order", [2, 3, 7])
def test_values_on_and_off_the_cut(order, z):
    expected = complex(mpmath.polylog(order, complex(z.n())))
    assert abs(complex(evaluable_polylog(order, z).n()) - expected) < 1e-12 * abs(expected)


def test_other_ways_to_a_number():
    expected = F(x=-1).n()
    assert abs(F(x=-1.0) - expected) < 1e-15
    assert abs(fast_callable(F, vars=[x], domain=CDF)(-1) - expected) < 1e-15
    assert abs(CBF(F(x=-1)).mid() - expected) < 1e-13
    assert len(plot(F, (x, -2, -1), plot_points=5)[0]) >= 5


def test_an_interval_holds_the_value():
    value = F(x=-1).n(200).exact_rational()
    assert RIF(F(x=-1)).lower().exact_rational() < value < RIF(F(x=-1)).upper().exact_rational()
    assert 0 < CIF(F(x=1)).diameter() < 1e-6


def test_it_pickles():
    assert loads(dumps(F)).is_trivially_equal(F)


def test_sages_own_is_not_replaced():
    own = polylog(3, x)
    for other in (sage.all.polylog(3, x), SR("polylog(3, x)"), loads(dumps(own)), own._sympy_()._sage_()):
        assert other.operator() is own.operator() is not F.operator()


def test_other_systems_see_their_own():
    own = polylog(3, exp(x))
    assert F._sympy_() == own._sympy_()
    assert (F._maxima_init_(), F._mathematica_init_()) == (own._maxima_init_(), own._mathematica_init_())


@pytest.mark.parametrize("order", ["1/2", "3/2", "-1/2", "sqrt(2)", "1"])
@pytest.mark.parametrize("z", ["1/3", "-1", "exp(-2)", "-exp(3)", "exp(1)", "1 + I"])
def test_a_symbolic_order_takes_any_value(order, z):
    s, order, z = SR.var("s"), SR(order), SR(z)
    point = complex(z) if z.imag_part() else float(z)
    F = evaluable_polylog(s, x)
    assert abs(complex(F(s=order, x=z).n()) - complex(mpmath.polylog(float(order), point))) < 1e-10
    assert abs(complex(F.diff(x)(s=order, x=z).n()) - complex(mpmath.polylog(float(order) - 1, point) / point)) < 1e-10


def test_maxima_knows_the_function():
    F = evaluable_polylog(3, x)
    assert limit(F / x, x=0) == 1 and integrate(F / x, x, 0, 1) == pi**4 / 90
    assert str(evaluable_polylog(SR.var("s"), x).simplify()) == "polylog(s, x)"

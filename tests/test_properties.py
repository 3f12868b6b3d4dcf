"""Seeded property tests. RADINT_CASES=100 runs a hundred times as many cases."""

import os

from hypothesis import HealthCheck, Phase, assume, event, given, settings
from hypothesis import strategies as st
from sage.all import QQ, SR, ComplexField, I, arcsin, arcsinh, arctan, cos, cosh, erf, exp, log, pi, sin, sqrt, tan

from sage_radint import decide
from sage_radint.expressions.numerics import check_antiderivative

x, a = SR.var("x a")
R = QQ["x"]
small = st.integers(-3, 3)
nonzero = st.sampled_from([1, -1, 2, -2, 3, -3])


def seeded(cases):
    return settings(
        max_examples=round(cases * float(os.environ.get("RADINT_CASES", 1))),
        derandomize=True,
        deadline=None,
        database=None,
        phases=[Phase.generate, Phase.shrink] if "RADINT_CASES" not in os.environ else [Phase.generate],
        suppress_health_check=list(HealthCheck),
    )


def polynomials(least, most):
    return st.builds(lambda low, lead: R([*low, lead]), st.lists(small, min_size=least, max_size=most), nonzero)


@st.composite
def radicals(draw, t=x):
    """A root of index 2 to 6 of a polynomial in t, which may have repeated factors."""
    m = draw(st.integers(2, 6))
    first, second, k = draw(polynomials(1, 3 if m == 2 else 2)), draw(polynomials(0, 1)), draw(st.integers(0, m))
    radicand, content = first(t) * second(t) ** k, (first * second**k).numerator().content()
    # Sage itself changes the branch of a power such as (8 - 8*x)^(2/3), so the content stays out of an odd root.
    return SR(radicand / (content if m % 2 or m == 6 else 1)) ** QQ((1, m)), m


@st.composite
def antiderivatives(draw, t=x, constants=(1,)):
    """A rational part plus a logarithm, in t and one radical."""
    y, m = draw(radicals(t))
    c = draw(st.sampled_from(constants))
    rational = (
        draw(polynomials(0, 2))(t) * y ** draw(st.integers(1, m - 1)) / (t + c * draw(small)) ** draw(st.integers(0, 2))
    )
    return rational + draw(small) * log(y + c * draw(polynomials(0, 1 if m < 4 else 0))(t))


def assert_elementary(f):
    result = decide(f, x)
    if "identically" in result.reason or "region" in result.reason:
        event("dependent radicals")
        return
    assert result.status == "elementary", (f, result.reason)
    assert check_antiderivative(f, result.antiderivative, x, thorough=True) is not False


@seeded(50)
@given(antiderivatives())
def test_a_derivative_is_integrated_again(g):
    assert_elementary(g.diff(x))


@seeded(20)
@given(antiderivatives(constants=(sqrt(2), SR(I), a)))
def test_a_derivative_over_larger_constants_is_integrated_again(g):
    assert_elementary(g.diff(x))


@seeded(30)
@given(
    st.sampled_from([exp(x), log(x), arctan(x), sin(x), tan(x)]).flatmap(
        lambda t: st.tuples(st.just(t), antiderivatives(t))
    ),
    small,
    small,
)
def test_a_derivative_in_a_tower_is_integrated_again(pair, first, second):
    t, g = pair
    assert_elementary((g + x * t * first + second * x**2 / (t + 5)).diff(x))


@seeded(40)
@given(antiderivatives(), polynomials(3, 5), st.integers(2, 4), nonzero)
def test_a_holomorphic_differential_spoils_it(g, q, m, c):
    assume(q.is_squarefree() and (m == 2 or q.degree() > 2))
    y = SR(q) ** QQ((1, m))
    holomorphic = c / y ** (m - 1)
    result = decide((g + log(y + 1) + x * y).diff(x) + holomorphic, x)
    assume("identically" not in result.reason)
    assert result.status == "nonelementary", result.reason
    assert result.certificate.check()


@st.composite
def differentials(draw):
    """A differential with simple poles on a curve of low genus, which may or may not be elementary."""
    q, m = draw(polynomials(1, 4)), draw(st.sampled_from([2, 2, 2, 3]))
    assume(q.is_squarefree() and (m == 2 or q.degree() < 4))
    pole = draw(polynomials(1, 1))
    return draw(polynomials(0, 1)) / pole, q, m


@seeded(25)
@given(differentials())
def test_the_tiers_agree(differential):
    r, q, m = differential
    f = SR(r) * SR(q) ** QQ((-1, m))
    # A bounded search may give up, so it need not be waited for.
    timeouts = {"auto": 60, "exact": 60, "approximants": 2, "norm": 2}
    verdicts = {units: decide(f, x, timeout, units=units).status for units, timeout in timeouts.items()}
    event(verdicts["auto"])
    assert verdicts["auto"] == verdicts["exact"] != "unknown"
    assert {verdicts["approximants"], verdicts["norm"]} <= {verdicts["auto"], "unknown"}


@seeded(40)
@given(differentials(), st.tuples(small, small, small, small))
def test_a_mobius_change_keeps_the_verdict(differential, entries):
    r, q, m = differential
    p, b, c, d = entries
    assume(p * d != b * c)
    u = (p * R.gen() + b) / (c * R.gen() + d)
    before = decide(SR(r) * SR(q) ** QQ((-1, m)), x).status
    assert decide(SR(r(u) * u.derivative()) * SR(q(u)) ** QQ((-1, m)), x).status == before != "unknown"


@st.composite
def textbook_integrands(draw):
    """A rational function times square roots or a function of an angle, with or without a parameter."""
    c = draw(st.sampled_from([1, 1, a, a**2]))
    linear, other = (draw(polynomials(1, 1))(x) for _ in range(2))
    kind = draw(st.sampled_from(["rational", "conic", "conic", "two roots", "angle", "exponential"]))
    if kind == "angle":
        t = draw(st.sampled_from([sin(x), cos(x), tan(x), cosh(x)]))
        return t ** draw(st.integers(0, 2)) / (draw(nonzero) * t ** draw(st.integers(1, 2)) + c * draw(small))
    if kind == "exponential":
        return sqrt(draw(nonzero) * exp(x) + c * draw(nonzero)) ** draw(st.sampled_from([-1, 1]))
    if kind == "rational":
        return linear / (draw(polynomials(2, 2))(x) + c)
    y = sqrt(draw(polynomials(1, 2))(x) + c) if kind == "conic" else sqrt(linear) * sqrt(other + c)
    return y ** draw(st.sampled_from([-1, 1])) / draw(polynomials(0, 1))(x)


@seeded(40)
@given(textbook_integrands())
def test_sages_own_values_have_the_right_slope_wherever_the_integrand_is_real(f):
    F, field, step = decide(f, x).antiderivative, ComplexField(150), QQ(10) ** -12
    for parameter in (QQ(137) / 100, QQ(-71) / 100) if f.has(a) else (0,):
        for point in (QQ(k) / 101 for k in (-517, -131, -43, 37, 149, 613)):
            value = field(f.subs({x: point, a: parameter}).n(150))
            if abs(value.imag()) < 1e-30:
                left, right = (field(F.subs({x: point + h, a: parameter}).n(150)) for h in (-step, step))
                assert abs((right - left) / (2 * step) - value) < 1e-8 * (1 + abs(value)), (f, F, point, parameter)


UNARY = [sqrt, sqrt, exp, log, sin, cos, tan, cosh, arctan, arcsin, arcsinh, abs, erf, lambda u: 1 / u, lambda u: u**2]
UNARY += [lambda u: u ** QQ((2, 3)), lambda u: u**a, lambda u: 2**u, lambda u: 1 - u]
BINARY = [lambda u, v: u + v, lambda u, v: u * v, lambda u, v: u / v]
LEAVES = [x] * 8 + [x + 1, x**2 + 1, SR(2), SR(-1), SR(1) / 2, SR(0.5), a, pi, SR(I), sqrt(2)]
trees = st.recursive(
    st.tuples(st.sampled_from(LEAVES)),
    lambda inner: st.tuples(st.sampled_from(UNARY), inner) | st.tuples(st.sampled_from(BINARY), inner, inner),
    max_leaves=5,
)


def built(tree):
    head, *branches = tree
    return SR(head(*map(built, branches))) if branches else head


@seeded(200)
@given(trees)
def test_a_random_expression_gets_no_wrong_answer_and_no_stray_error(tree):
    try:
        f = built(tree)
    except (ZeroDivisionError, ValueError, RuntimeError):  # Sage refuses to build it.
        assume(False)
    try:
        result = decide(f, x, timeout=2)
    except ValueError as error:
        assert "not a number" in str(error) or "identically zero" in str(error)
        return
    event(result.status)
    if result.certificate:
        assert result.certificate.check(), f
    else:
        assert check_antiderivative(f - result.remainder, result.elementary_part, x, thorough=True) is not False

import pickle
import warnings

import pytest
from sage.all import (
    GF,
    QQ,
    SR,
    ZZ,
    FunctionField,
    assuming,
    current_randstate,
    function,
    integrate,
    latex,
    load,
    matrix,
    oo,
    polygen,
    save,
    set_random_seed,
    sin,
    sqrt,
    vector,
)

from sage_radint import decide, radint

x, a = SR.var("x a")


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((3, x), "3*x"),
        ((ZZ(0), x), "0"),
        ((polygen(QQ, "t") ** 2,), "1/3*t^3"),
        ((1 / polygen(ZZ, "t"), polygen(ZZ, "t")), "log(t)"),
        ((sqrt(x), (x,)), "2/3*x^(3/2)"),
        ((sqrt(a * x).function(x),), "x |--> 2/3*(a*x)^(3/2)/a"),
        ((sqrt(a), x), "sqrt(a)*x"),
    ],
)
def test_it_takes_what_integrate_takes(arguments, expected):
    assert str(radint(*arguments)) in (expected, expected.replace("(a*x)^(3/2)/a", "sqrt(a*x)*x"))


@pytest.mark.parametrize("name", ["z", "y", "t1", "c0", "alpha", "x_", "lambda_", "I0"])
def test_no_name_clashes_with_the_packages_own(name):
    u = SR.var(name)
    for f, variable in (
        (sqrt(2 * u) * sin(x) / (x + SR(2).sqrt()) ** 0, u),
        (1 / (u**5 + u + x), u),
        (1 / (x**5 + u * x + 1), x),
    ):
        assert decide(f, variable).certificate.check()


@pytest.mark.parametrize(
    ("arguments", "options", "error", "words"),
    [
        (("sqrt(x)", x), {}, TypeError, "str"),
        (([x], x), {}, TypeError, "list"),
        ((None, x), {}, TypeError, "NoneType"),
        ((matrix(GF(5), [[1]]), x), {}, TypeError, "characteristic"),
        ((polygen(GF(5)), x), {}, TypeError, "characteristic"),
        ((x == 1, x), {}, TypeError, "equation"),
        ((x, "x"), {}, TypeError, "symbol"),
        ((x, x + 1), {}, TypeError, "symbol"),
        ((a * x,), {}, ValueError, "a, x"),
        ((2,), {}, ValueError, "no variable"),
        ((x, x, 0), {}, TypeError, "both limits"),
        ((x, (x, 0, 1), 0, 1), {}, TypeError, "once"),
        ((x, (x, 0, 1), (a, 0)), {}, TypeError, "each range"),
        ((x, *[(x, 0, 1)] * 5), {}, ValueError, "at most 4"),
        ((x, x, 0, "1"), {}, TypeError, "limit"),
        ((SR(oo), x), {}, ValueError, "not a number"),
        ((1 / ((x + 1) ** 2 - x**2 - 2 * x - 1), x), {}, ValueError, "identically zero"),
        ((x / (sqrt(2) * sqrt(3) - sqrt(6)), x), {}, ValueError, "identically zero"),
        ((x, x), {"timeout": -1}, ValueError, "positive"),
        ((x, x), {"timeout": "1"}, TypeError, "timeout"),
        ((x, x), {"units": "best"}, ValueError, "units"),
        ((x, x), {"continuous": "yes"}, TypeError, "continuous"),
        ((x, x), {"tier": 1}, TypeError, "tier"),
    ],
)
def test_bad_input_names_its_cause(arguments, options, error, words):
    with pytest.raises(error, match=words):
        radint(*arguments, **options)


def test_vectors_and_matrices_are_integrated_entry_by_entry():
    assert str(radint(vector([1, sqrt(x)]))) == "(x, 2/3*x^(3/2))"
    assert radint(matrix([[x, 1, 0], [0, a, 1]]), (x, 0, 2)).list() == [2, 2, 0, 0, 2 * a, 2]


def nest(depth):
    f = x
    for _ in range(depth):
        f = sqrt(1 + f)
    return f


@pytest.mark.parametrize(
    ("f", "which"),
    [
        (x ** (10**9) * sqrt(x + 1), "degree"),
        ((x**2 + x + 1) ** (10**7) * sqrt(x + 1), "degree"),
        ((x**2 + 1) ** (QQ(1) / 10**9) / (x + 3), "root index"),
        (sin(10**9 * x) / sin(x), "degree"),
        (nest(400), "nesting"),
        (3 ** (x + 10**9) / (3**x + 1), "degree"),
        (sqrt(x + 3 ** (a + 10**9)), "degree"),
        ((x + 1.5) ** (10**9), "degree"),
    ],
    ids=["power", "power of a sum", "root", "angle", "nest", "exponential", "constant", "float"],
)
def test_past_a_limit_the_result_is_unknown(f, which):
    result = decide(f, x)
    assert result.status == "unknown"
    assert "limit" in result.reason and which in result.reason


def test_the_time_limit_names_the_step():
    result = decide(1 / ((x**301 + x + 1) ** 9 * sqrt(x**200 + a * x + 3)), x, timeout=0.2)
    assert result.status == "unknown" and "time limit of 0.2 s" in result.reason
    assert str(radint(sqrt(x), x)) == "2/3*x^(3/2)"


def test_what_is_left_stays_in_a_held_integral():
    g = function("g")
    assert str(radint(sqrt(x) + g(x), x)) == "2/3*x^(3/2) + integrate(g(x), x)"
    assert str(integrate(x**x, x, algorithm="radint")) == "integrate(x^x, x)"


@pytest.mark.parametrize(
    "f", [sqrt(x**2 + a), 1 / ((x - 2) * sqrt(x**3 + 2)), sqrt(sin(x) + SR(2).sqrt()), 1 / x.log()]
)
def test_a_result_is_saved_and_loaded_whole(f, tmp_path):
    result = decide(f, x)
    save(result, str(tmp_path / "result"))
    for copy in (load(str(tmp_path / "result.sobj")), pickle.loads(pickle.dumps(result))):
        assert (repr(copy), latex(copy), repr(copy.certificate)) == (
            repr(result),
            latex(result),
            repr(result.certificate),
        )
        assert copy.certificate.check()


def test_it_leaves_the_random_state_alone_and_gives_no_warning():
    set_random_seed(1)
    expected = current_randstate().python_random().random(), ZZ.random_element(10**9)
    set_random_seed(1)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for f in (
            1 / ((x - a) * sqrt(x**3 + 1)),
            1 / (x * sqrt(x**2 + a * SR(7).sqrt())),
            sqrt(x + sqrt(2 * x**2 + 7)),
        ):
            decide(f, x)
    assert (current_randstate().python_random().random(), ZZ.random_element(10**9)) == expected


def test_verbose_shows_the_steps(capsys):
    decide(sqrt(x**2 + 1), x, verbose=True)
    assert "reading the integrand" in capsys.readouterr().out


def test_a_vector_over_a_function_field_names_its_own_variable():
    u = FunctionField(QQ, "u").gen()
    assert str(radint(vector([u, 1 / u]))) == "(1/2*u^2, log(u))"


def test_a_held_product_of_one_factor_is_read():
    assert str(radint(x.mul(hold=True) + 1, x)) == "1/2*x^2 + x"


def test_branch_points_may_be_huge():
    assert decide(1 / ((x + 10**45) * sqrt(x / (x - 10**60))), x).certificate.check()


@pytest.mark.parametrize("fact", [lambda y: y(x) > 0, lambda y: y(x).diff(x) > 0, lambda y: x > y(SR.var("b"))])
def test_an_assumption_on_a_formal_function_changes_no_answer(fact):
    f = 1 / sqrt(1 - x**4)
    with assuming(fact(function("y"))):
        F = radint(f, x)
    assert abs((F.diff(x) - f)(x=0.5).n()) < 1e-12 and "integrate" not in str(F)

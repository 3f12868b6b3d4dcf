"""The package inside Sage's ``integrate``."""

import pytest
from sage.all import SR, erf, exp, integrate, sin, sqrt
from sage.symbolic.integration.integral import definite_integral, indefinite_integral

from sage_radint import api, disable_by_default, enable_by_default, radint

x, a = SR.var("x a")
PSEUDO_ELLIPTIC = x / sqrt(x**4 + 10 * x**2 - 96 * x - 71)


@pytest.fixture
def enabled():
    enable_by_default()
    yield
    disable_by_default()


@pytest.fixture
def next_backend(monkeypatch, enabled):
    """The integrands that reach the rest of the chain, where a stand-in answers each with 42."""
    seen = []
    for function in (indefinite_integral, definite_integral):
        chain = [function.integrators[0], lambda f, *rest: seen.append(str(f)) or SR(42)]
        monkeypatch.setattr(function, "integrators", chain)
    return seen


def test_the_algorithm_takes_what_integrate_takes():
    assert str(integrate(sqrt(x), algorithm="radint")) == "2/3*x^(3/2)"
    assert str(integrate(sqrt(x), (x, 0, 4), algorithm="radint")) == "16/3"
    assert str(integrate(sqrt(x).function(x), x, algorithm="radint")) == "x |--> 2/3*x^(3/2)"


def test_a_plain_integrate_gains_the_answers(enabled):
    assert str(integrate(PSEUDO_ELLIPTIC, x)) == str(radint(PSEUDO_ELLIPTIC, x))
    assert float(integrate(sqrt(x**2 + x**4), x, -2, 2)) == pytest.approx(2 * (5**1.5 - 1) / 3)
    with pytest.raises(ValueError, match="divergent"):
        integrate(1 / sqrt(x) ** 3, x, 0, 1)


@pytest.mark.parametrize("f", [sin(x), sqrt(a) * x, sqrt(x**7 + x + 1), sqrt(erf(x))], ids=str)
def test_a_declined_integral_reaches_the_next_backend_whole(next_backend, f):
    assert [str(integrate(f, x)), str(integrate(f, x, 0, 1))] == ["42", "42"]
    assert next_backend == [str(f)] * 2


def test_the_chain_gives_closed_forms(next_backend):
    assert integrate(exp(-x) / sqrt(x), x).has(erf(sqrt(x)))
    assert str(integrate(1 / sqrt(1 - a * sin(x) ** 2), x)) == "elliptic_f(x, a)"
    assert not next_backend


def test_the_chain_does_not_come_back_to_the_package(next_backend, monkeypatch):
    calls = []
    monkeypatch.setattr(api, "radint", lambda f, *rest, **options: calls.append(f) or integrate(f, x))
    assert str(integrate(sqrt(x), x)) == "42"
    assert len(calls) == 1


def test_a_held_remainder_can_be_substituted_in(next_backend):
    assert str(radint(1 / sqrt(x**7 + x + a), x).subs(a=2)) == "42"
    assert next_backend == ["1/sqrt(x^7 + x + 2)"]


def test_enabling_twice_and_disabling_once_restores_the_chains():
    chains = indefinite_integral.integrators, definite_integral.integrators
    before = [list(chain) for chain in chains]
    enable_by_default()
    enable_by_default(timeout=1)
    assert [chain[1:] for chain in chains] == before
    disable_by_default()
    assert list(chains) == before


def test_a_bad_timeout_is_refused_at_once():
    with pytest.raises(TypeError, match="timeout"):
        enable_by_default("long")


def test_the_chain_takes_every_integrand_on_request():
    enable_by_default(radicals_only=False)
    try:
        assert abs(integrate(abs(sin(x)) ** 3, x, 0, 10).n() - 4.0245) < 1e-4
        with pytest.raises(ValueError, match="Integral is divergent"):
            integrate(1 / (x - 1) ** 2, x, 0, 2)
    finally:
        disable_by_default()

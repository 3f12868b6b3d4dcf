"""Every field of every kind of certificate matters: spoil it, and the check fails."""

from dataclasses import fields, replace

import pytest
from sage.all import SR, I, erf, exp, floor, function, log, pi, sqrt
from sage.misc.html import MathJax

from sage_radint import decide
from sage_radint.fields.curve import Curve
from sage_radint.parallel.primitive import Primitive

x, other = SR.var("x other")


def assert_each_field_matters(evidence, spoiled, check=lambda evidence: evidence.check()):
    assert check(evidence)
    assert set(spoiled) == {field.name for field in fields(evidence)}
    for name, values in spoiled.items():
        for value in values:
            assert not check(replace(evidence, **{name: value})), name


def spoiled_pieces(pieces):
    (piece,) = pieces
    part = piece.part
    parts = [
        replace(part, integrand=2 * part.integrand),
        replace(part, remainder=part.remainder + 1),
        replace(part, primitive=Primitive(part.primitive.element)),
        replace(part, primitive=replace(part.primitive, element=-part.primitive.element)),
    ]
    spelling = replace(piece.spelling, radicals={0: -piece.spelling.radicals[0]})
    return [
        (),
        (replace(piece, scale=SR(2)),),
        (replace(piece, spelling=spelling),),
        *((replace(piece, part=p),) for p in parts),
    ]


def test_an_antiderivative():
    certificate = decide(sqrt(x**2 + 1), x).certificate
    spoiled = {
        "integrand": [sqrt(x**2 + 2)],
        "variable": [other],
        "antiderivative": [certificate.antiderivative.subs({x: -x}), certificate.antiderivative * sqrt(x**2) / x],
        "pieces": spoiled_pieces(certificate.pieces),
    }
    assert_each_field_matters(certificate, spoiled)


@pytest.fixture(scope="module")
def elliptic():
    """A certificate with an algebraic part, a logarithm and a remainder."""
    return decide((x + 1) * sqrt(x**3 + 1) / x, x).certificate


def test_a_split(elliptic):
    spoiled = {
        "integrand": [2 * elliptic.integrand],
        "variable": [other],
        "elementary_part": [SR(0)],
        "remainder": [2 * elliptic.remainder],
        "pieces": spoiled_pieces(elliptic.pieces),
        "witness": [decide(1 / sqrt(x**3 + 2), x).certificate.witness],
    }
    assert_each_field_matters(elliptic, spoiled)


def test_a_witness(elliptic):
    witness = elliptic.witness
    spoiled = {
        "term": [2 * witness.term, 0 * witness.term],
        "proof": [
            decide(f, x).certificate.witness.proof
            for f in (x / sqrt(x**3 + 1), 1 / sqrt(x**3 + 2), 1 / log(x), log(x) / (x + 1))
        ],
        "y": [2 * witness.y, None],
    }
    assert_each_field_matters(witness, spoiled, lambda witness: replace(elliptic, witness=witness).check())


@pytest.mark.parametrize("f", [1 / sqrt(x**3 + 1), x / sqrt(x**3 + 1)], ids=["holomorphic", "second kind"])
def test_an_inconsistent_system(f):
    proof = decide(f, x).certificate.witness.proof
    space, t = proof.curve.space, proof.curve.x
    spoiled = {
        "curve": [Curve.of(space, t**2 - t + 1, 2)],
        "r": [proof.r * t, proof.r * 0, proof.r * proof.r],
        "residue_free": [not proof.residue_free],
        "bounds": [(proof.bounds[0] - 1, proof.bounds[1]), (proof.bounds[0], proof.bounds[1] - 1)],
        "functional": [{}, {k + 1: c for k, c in proof.functional.items()}],
    }
    assert_each_field_matters(proof, spoiled)


@pytest.mark.parametrize(
    "wrong",
    [
        lambda F: erf(x),
        lambda F: function("g")(x),
        lambda F: F + x / 10**80,
        lambda F: F + exp(SR(-900)) * x,
        lambda F: F + sqrt((x - 100) ** 2) + x,
        lambda F: F + abs(x - 1000) - abs(x - 1001),
        lambda F: F + log(exp(I * x / 500)) - I * x / 500 + x * floor(x**2 / 10**6),
    ],
)
@pytest.mark.parametrize("f", [sqrt(x), 1 / sqrt(x**2 - 2), 1 / (x**3 + x + 1)])
def test_an_antiderivative_that_is_wrong_anywhere_is_refused(f, wrong):
    certificate = decide(f, x).certificate
    assert not replace(certificate, antiderivative=wrong(certificate.antiderivative)).check()


def test_certificates_display_as_mathematics_and_text():
    for f in (sqrt(x), sqrt(x**3 + 1), 1 / log(x)):
        shown = str(MathJax().eval(decide(f, x).certificate))
        assert r"\begin{array}" in shown and r"\verb" in shown and r"\char" not in shown


def test_the_legend_names_the_generators_of_every_summand_that_the_proof_mentions():
    text = " ".join(repr(decide(exp(x**2) * sqrt(x + 1) + sqrt(x) / log(x)).certificate).split())
    assert all(f"stands for {meaning}" in text for meaning in ("e^(x^2),", "log(x),", "sqrt(x + 1),", "sqrt(x)."))


def test_a_proof_with_many_parameters_speaks_in_the_users_names():
    a, b, c, d = SR.var("a b c d")
    text = " ".join(repr(decide(1 / ((x - d) * sqrt(a * x**3 + b * x + c + pi)), x).certificate).split())
    assert "y^2 = x^3*a + x*b + " in text
    assert text.count("stands for") == 2 and "stands for pi" in text

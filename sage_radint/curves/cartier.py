r"""
The Cartier test of :mod:`sage_radint.units.cartier`, on any curve.

The operator `C` commutes with the trace, and `C(y^{ip}\,\omega) = y^i\,C\omega`. So it acts on the traces of the
`y^i \omega`, which are differentials on the line, through the matrix of the `y^{ip}`.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from sage.all import matrix, seed, vector

from sage_radint.control.clock import checkpoint
from sage_radint.curves.hermite import on_curve
from sage_radint.curves.points import Function, Poles, cleared, fractions_of
from sage_radint.curves.primes import Reduction, Reductions
from sage_radint.units.cartier import moved_by_cartier


@dataclass(frozen=True, eq=False)
class MovedByCartier:
    r"""
    The proof that `f\,dx` is not elementary, since this ``power`` of `C` moves it modulo a good ``prime``.

    There the generator of the constants goes to ``root``.

    EXAMPLES::

        sage: from dataclasses import replace
        sage: from sage_radint.curves.cartier import Poles, cartier_tests
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + x*Y + x^4 + 2)
        sage: f = 1/(x*(3*y^2 + x)); proof = next(filter(None, cartier_tests(f, Poles(f)))); print(proof)
        Let w = (...) dx on the curve y^3 + x*y + x^4 + 2 = 0.
        Its poles are simple, so an elementary integral would be a sum of constants times logarithms.
        The prime ... is good: ...
        sage: proof.check(), replace(proof, f=y.derivative()/y).check()
        (True, False)
    """

    f: Function
    prime: int
    root: int
    power: int

    @property
    def reason(self) -> str:
        """The proof in one sentence."""
        return moved_by_cartier(self.prime)

    def __str__(self) -> str:
        p, k, constants = self.prime, self.power, self.f.parent().constant_base_field()
        setting = f", with {constants.gen()} = {self.root}," if constants.degree() > 1 else ""
        return (
            f"{on_curve(self.f)}\n"
            "Its poles are simple, so an elementary integral would be a sum of constants times logarithms.\n"
            f"The prime {p} is good: modulo {p}{setting} the roots of the discriminant, the poles and the residues "
            f"stay distinct, and the residues lie in the field with {p}^{k} elements.\n"
            f"The Cartier operator C fixes the differential of every logarithm, so C^{k} would fix w modulo {p}.\n"
            "But it adds a holomorphic differential that is not zero."
        )

    def check(self) -> bool:
        """Return whether all of this holds. The operator is that of Sage's function fields."""
        poles = Poles(self.f)
        if not poles.are_simple:
            return False
        reductions = Reductions(self.f, poles)
        reduction = reductions.at(self.prime, self.root)
        if reduction is None or self.power != reductions.residue_degree(reduction):
            return False
        moves = [self._image(f) - f for f in reduction.components()]
        return any(moves) and all(Poles(move).are_absent for move in moves)

    def _image(self, f: Function) -> Function:
        dx = f.parent()(f.parent().base_field().gen()).differential()
        differential = f * dx
        with seed(0):
            for _ in range(self.power):
                differential = differential.cartier()
        return differential / dx


def cartier_tests(f: Function, poles: Poles) -> Iterator[MovedByCartier | None]:
    r"""
    Run the test on `f\,dx`, whose ``poles`` are simple, at one good prime after another.

    Yield a proof, or ``None`` where the differential is fixed.

    EXAMPLES::

        sage: from sage_radint.curves.cartier import Poles, cartier_tests
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + x*Y + x^4 + 2)
        sage: f = y.derivative()/(y^2 + 1); tests = cartier_tests(f, Poles(f))
        sage: [next(tests) for _ in range(3)]
        [None, None, None]
    """
    reductions, patience = Reductions(f, poles), 2
    for reduction in reductions:
        power = reductions.residue_degree(reduction)
        if power > patience:  # A high power of C is slow to check, and more likely to be the identity.
            patience *= 2
        elif _is_fixed(reduction, power):
            yield None
        else:
            yield MovedByCartier(f, reduction.prime, reduction.root, power)


def _is_fixed(reduction: Reduction, power: int) -> bool:
    p, equation = reduction.prime, reduction.equation
    algebra = equation.parent().quotient(equation)
    y, f, n = algebra.gen(), algebra(reduction.f), equation.degree()
    traces, below = cleared(matrix([(f * y**i).trace().element() for i in range(n)]))
    frobenius = cleared(matrix([fractions_of((y**p) ** i) for i in range(n)]))[0]
    # On the line, C(a/b dx) = C(a b^(p-1) dx)/b, and C keeps the terms x^(jp+p-1) dx, as x^j dx.
    multiplier, image = frobenius * below ** (p - 1), traces[0]
    for _ in range(power):
        checkpoint()
        image = vector([a.parent()(a.list()[p - 1 :: p]) for a in multiplier * image])
    return bool(image == traces[0])

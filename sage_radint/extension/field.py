r"""
The field `L = K(y)` with `y^m = q`, with the paper's objects for methods.
"""

from collections.abc import Sequence
from typing import Any

from sage.all import ZZ, infinity
from sage.rings.function_field.differential import FunctionFieldDifferential

from sage_radint.extension import differentials
from sage_radint.extension.element import ExtensionElement
from sage_radint.extension.function_fields import carried, coefficient_of, residues_at_places
from sage_radint.extension.integrals import Antiderivative, ExtensionIntegral, integral_of
from sage_radint.extension.logarithms import logarithms_in
from sage_radint.extension.parent import ExtensionParent
from sage_radint.fields import valuations
from sage_radint.fields.curve import Curve
from sage_radint.fields.element import Element as TowerElement
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.valuations import integral_element
from sage_radint.parallel.ansatz import solve_ansatz
from sage_radint.parallel.bounds import Shape
from sage_radint.parallel.primitive import Logarithm
from sage_radint.reduction.splitting import normalise
from sage_radint.units.exact import divisor_orders, torsion_test
from sage_radint.units.lattice import residue_divisors
from sage_radint.units.residues import residue_polynomials
from sage_radint.units.torsion import balanced


class RadicalExtension(ExtensionParent):
    r"""
    The differential field `K(y)` with ``y^m = q``, where `K` is the field of fractions of the ring of ``q``.

    INPUT:

    - ``q`` -- a nonzero polynomial or rational function over `\QQ` or a number field, whose coefficients may hold
      parameters; or, with no ``m``, a Sage function field `y^m = q`
    - ``m`` -- a positive integer; 1 gives `K` itself
    - ``derivation`` -- a derivation of the ring or of `K`, or the list of the derivatives of the variables; by default
      `d/dx` for the first variable `x`. Variables with derivative zero are parameters.
    - ``names`` -- the name of the radical

    The radical is normalised: `m`-th powers leave the numerator and the denominator of `q` (N1), and `m` is made
    coprime to the gcd of its multiplicities (N2). This changes `y` by a rational function and a locally constant
    factor. The attributes ``y``, ``q`` and ``m`` hold the result. A function field keeps its own generator.

    EXAMPLES::

        sage: from sage_radint.extension import RadicalExtension
        sage: R.<x> = QQ[]
        sage: L.<y> = RadicalExtension(x^4 + 1, 2)
        sage: L.genus(), L.integrate(x/y)
        (1, elementary: 1/2*log(x^2 + y))
        sage: RadicalExtension(x^2*(x + 1)^4, 4)
        Radical extension y^2 = x with Dx = 1

    Lambert's function `w = W(x)` has `Dw = w/(x (1 + w))`::

        sage: R.<x, w> = QQ[]
        sage: RadicalExtension(R(1), 1, [1, w/(x*(1 + w))]).integrate(w)
        elementary: (x*w^2 - x*w + x)/w
    """

    def __reduce__(self) -> tuple[Any, ...]:
        return RadicalExtension, (self._definition,)

    def function_field(self) -> Any:
        r"""
        Return this field as one of Sage's function fields, if it has one generator. Elements convert both ways.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: L = RadicalExtension(x^3 + 1, 2); F = L.function_field(); F
            Function field in y defined by y^2 - x^3 - 1
            sage: F(L.y - 1).divisor().degree(), L(F.gen()) == L.y, RadicalExtension(F).function_field() is F
            (0, True, True)
        """
        self._require_curve()
        return self._function_field

    def _require_curve(self) -> None:
        if self.tower.space.n != 1:
            raise ValueError("only a tower with one generator is a curve")

    def _polynomial(self, f: Any) -> Polynomial:
        r = self(f).value.rational()
        if r is None or not r.denominator().is_one():
            raise ValueError(f"{f} is not a polynomial")
        return r.numerator()

    def _value(self, f: Any) -> TowerElement:
        if not self(f):
            raise ValueError("the element must not be zero")
        return self(f).value

    def basis(self) -> list[ExtensionElement]:
        r"""
        Return the integral basis `w_i = y^i/E_i`.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: RadicalExtension(x^2, 3).basis()
            [1, y, 1/x*y^2]
        """
        return [self(integral_element(self.tower, ((0, i),) if i else ())[0]) for i in range(self.m)]

    def multiplication_table(self) -> list[list[ExtensionElement]]:
        r"""
        Return the polynomials `w_i w_k/w_l`, where `l = i + k` modulo `m`.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: RadicalExtension(5*x^2, 3).multiplication_table()
            [[1, 1, 1], [1, x, 5*x], [1, 5*x, 5]]
        """
        w = self.basis()
        return [[w[i] * w[k] / w[(i + k) % self.m] for k in range(self.m)] for i in range(self.m)]

    def derivative(self, f: Any) -> ExtensionElement:
        r"""
        Return `Df`. It is diagonal on the integral basis: `Dw_i = \Lambda_i w_i`.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: L = RadicalExtension(x^2, 3)
            sage: [L.derivative(w)/w for w in L.basis()]
            [0, 2/3/x, 1/3/x]
        """
        return self(f).derivative()

    def ramification_index(self, prime: Any) -> int:
        r"""
        Return `e_P` for the places over an irreducible polynomial.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: [RadicalExtension(x^2*(x + 1), 4).ramification_index(p) for p in (x, x + 1, x + 2)]
            [2, 4, 1]
        """
        return int(valuations.valuation(self.y.value, self._prime(prime)).denominator())

    def valuation(self, f: Any, prime: Any) -> int:
        r"""
        Return the least valuation of the nonzero ``f`` at the places over an irreducible polynomial.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: L = RadicalExtension(x^2, 3)
            sage: [L.valuation(w, x) for w in L.basis()]
            [0, 2, 1]
        """
        return int(valuations.valuation(self._value(f), self._prime(prime)) * self.ramification_index(prime))

    def pole_order(self, prime: Any) -> int:
        r"""
        Return `\delta_P`, by which differentiation deepens a pole over an irreducible polynomial.

        It is 0 at a special prime, and the ramification index at a normal one.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x, t> = QQ[]
            sage: L = RadicalExtension(t*(t + 1), 3, [1, t])
            sage: L.pole_order(t), L.pole_order(t - 1), L.pole_order(t + 1)
            (0, 1, 3)
        """
        return int(valuations.pole_deepening(self.tower, self._prime(prime)) * self.ramification_index(prime))

    def splitting_factorisation(self, f: Any) -> tuple[Polynomial, Polynomial]:
        r"""
        Return the normal and the special part of a nonzero polynomial.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x, t> = QQ[]
            sage: RadicalExtension(t, 2, [1, 1 + t^2]).splitting_factorisation(t^3 + t)
            (t, t^2 + 1)
        """
        whole = Factored(self._polynomial(f)).factored()
        special = {p: e for p, e in whole.powers.items() if not valuations.pole_deepening(self.tower, p)}
        normal = {p: e for p, e in whole.powers.items() if p not in special}
        return Factored(whole.cofactor, normal).numerator(), Factored(self.tower.space.ring.one(), special).numerator()

    def _prime(self, prime: Any) -> Polynomial:
        powers = Factored(self._polynomial(prime)).factored().powers
        if list(powers.values()) != [1]:
            raise ValueError(f"{prime} is not an irreducible polynomial")
        return next(iter(powers))

    def curve(self) -> Curve:
        r"""
        Return the curve of a tower with one generator, which knows its genus and its places at infinity.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: C = RadicalExtension(x^4 + 1, 2).curve(); C.genus, C.places_at_infinity
            (1, 2)
        """
        self._require_curve()
        term = normalise(self.y.value, 0)
        assert term is not None
        return term.curve

    def genus(self) -> int:
        """Return the genus of a tower with one generator, for generic parameters."""
        return self.curve().genus

    def denominator(self, f: Any) -> Polynomial:
        r"""
        Return the denominator of the algebraic part of the integral of the nonzero ``f``.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: L = RadicalExtension(x^2 + 1, 2)
            sage: L.denominator(1/(x^3*(x - 1)*L.y))
            x^2
        """
        powers = {p: int((-least).ceil()) for p, least in Shape(self._value(f)).least_valuations.items() if least}
        return Factored(self.tower.space.ring.one(), powers).numerator()

    def degree_bounds(self, f: Any) -> tuple[Any, ...]:
        r"""
        Return the bounds on the `b_i` in the algebraic part `\sum b_i w_i/V`, where `V` is the :meth:`denominator`.

        Each is one number if the tower has one generator, and a tuple of them otherwise.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: L = RadicalExtension(x^3 + 1, 2)
            sage: L.degree_bounds(L.y)
            (2, 1)
        """
        bounds = [Shape(self._value(f)).degrees(w.value / self.denominator(f)) for w in self.basis()]
        return tuple(bound[0] if len(bound) == 1 else bound for bound in bounds)

    def ansatz(self, f: Any, logands: Sequence[Any], raised: int = 0) -> Antiderivative | None:
        r"""
        Return the integral of the nonzero ``f`` by Algorithm 2 with just these ``logands``, or ``None`` if that fails.

        The guessed bounds are ``raised`` by so much.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x> = QQ[]
            sage: L = RadicalExtension(x^2 + 1, 2)
            sage: L.ansatz(1/L.y, [x^2 + 1]), L.ansatz(1/L.y, [x + L.y])
            (None, log(x + y))
        """
        logarithms = [Logarithm(self.tower(1), self._value(u)) for u in logands]
        solution = solve_ansatz(Shape(self._value(f), raised, tuple(w.value for w in self.basis())), logarithms)
        if not solution:
            return None
        found = solution.primitive
        return Antiderivative(self(found.element), logarithms_in(self, found.logarithms))

    def integrate(self, f: Any, units: str = "auto", independent: bool = False, timeout: Any = 60) -> ExtensionIntegral:
        r"""
        Return the integral of ``f`` by the whole method, in this field and its logarithms.

        Here and in the methods on residues, ``f`` may also be a differential of the :meth:`function_field`.

        ``units`` and ``timeout`` are as for :func:`~sage_radint.api.decide`. Say that the tower is ``independent`` if
        you know that it has no new constants; proofs by residues need that.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x, t> = QQ[]
            sage: L.<y> = RadicalExtension(x + t, 2, [1, 1/x])
            sage: L.integrate(L.derivative(x + y)/(x + y))
            elementary: log(x + y)
        """
        return integral_of(self._integrand(f), units, bool(independent), timeout)

    def _integrand(self, f: Any) -> ExtensionElement:
        r"""Return ``f`` in this field, or for a differential `g\,dx` of the function field, `g\,Dx`."""
        if isinstance(f, FunctionFieldDifferential):
            self._require_curve()
            return self(coefficient_of(f)) * self(self.tower.derivatives[0])
        return self(f)

    def _on_curve(self, f: Any, needs_numbers: bool = True) -> ExtensionElement:
        if self.curve().space.parameters and needs_numbers:
            raise ValueError("Sage has no places over parameters; residue_polynomials and hidden_units take them")
        return self._integrand(f)

    def residues(self, f: Any) -> dict[Any, Any]:
        r"""
        Return the nonzero residues of `f\,dx/Dx`, by the places of the :meth:`function_field`.

        Each lies in the residue field of its place.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: L = RadicalExtension(x^3 + 1, 2)
            sage: L.residues(1/(x*L.y))
            {Place (x, y - 1): 1, Place (x, y + 1): -1}
        """
        return residues_at_places(self.function_field()(self._on_curve(f) / self.tower.derivatives[0]))

    def residue_polynomials(self, f: Any) -> dict[Polynomial, int]:
        r"""
        Return polynomials in `z` whose roots are the residues of ``f``, with the number of points for each root.

        ``f`` must be a rational function times a power of `y` that generates the field. Parameters are allowed.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: R.<x, a> = QQ[]
            sage: L = RadicalExtension(x^3 + a, 2)
            sage: L.residue_polynomials(1/(x*L.y))
            {z^2*a - 1: 1}
        """
        terms = differentials.simple_terms(self._on_curve(f, needs_numbers=False))
        if len(terms) > 1 or any(term.curve.m != self.m for term in terms):
            raise ValueError(f"{f} is not a rational function times a power of the radical that generates the field")
        return residue_polynomials(terms[0].curve, terms[0].r) if terms else {}

    def residue_divisors(self, f: Any) -> list[Any]:
        r"""
        Return Sage divisors of degree 0 that are all torsion just when logarithms have the residues of ``f``.

        A divisor lies on the :meth:`function_field` if its residues are constants of this field. Otherwise it lies on
        a twist `Y^m = z q` over a number field, or on the quotient curve for a power of `y`. The term of ``f`` that is
        free of `y` needs none.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: L = RadicalExtension(x^3 + 1, 2)
            sage: D, = L.residue_divisors(1/((x - 2)*L.y))
            sage: [n for n in (1..12) if (n*D).dimension()]
            [6, 12]
            sage: D.parent().function_field() is L.function_field()
            True
        """
        divisors = []
        for term in differentials.radical_terms(self._on_curve(f)):
            curve = term.curve
            for divisor in residue_divisors(curve, term.r):
                q = divisor.model.q
                is_untwisted = q.base_ring() is curve.space.base and q(curve.x) == curve.q
                if is_untwisted and curve.m == self.m:
                    divisors.append(carried(balanced(divisor), self.function_field()(self(term.unit))))
                else:
                    divisors.append(balanced(divisor))
        return divisors

    def torsion_orders(self, f: Any) -> list[Any]:
        r"""
        Return the order of each of the :meth:`residue_divisors`: an integer or infinity.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: L = RadicalExtension(x^3 + 1, 2); M = RadicalExtension(x^3 + 2*x + 1, 2)
            sage: L.torsion_orders(1/((x - 2)*L.y)), M.torsion_orders(1/(x*M.y))
            ([6], [+Infinity])
        """
        terms = differentials.radical_terms(self._on_curve(f))
        return [n if n is infinity else ZZ(n) for term in terms for n in divisor_orders(term.curve, term.r)]

    def torsion_test(self, f: Any) -> Any:
        r"""
        Return the proof that one of the :meth:`residue_divisors` has no finite order, or ``None`` if all have.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: L = RadicalExtension(x^3 + 2*x + 1, 2)
            sage: L.torsion_test(1/(x*L.y)).check()
            True
        """
        terms = differentials.radical_terms(self._on_curve(f))
        return next(filter(None, (torsion_test(term.curve, term.r) for term in terms)), None)

    def hidden_units(self, f: Any, units: str = "auto", timeout: Any = 60) -> differentials.HiddenUnits:
        r"""
        Return logarithms that have the residues of ``f``, or the proof that there are none.

        ``units`` and ``timeout`` are as for :func:`~sage_radint.api.decide`.

        EXAMPLES::

            sage: from sage_radint.extension import RadicalExtension
            sage: L = RadicalExtension(x^4 + 1, 2)
            sage: L.hidden_units((x + 1)/L.y, units="approximants")
            1/2*log(x^2 + y) + integrate(1/(x^4 + 1)*y)
            What remains has no residues.
        """
        return differentials.hidden_units_of(self._on_curve(f, needs_numbers=False), units, timeout)

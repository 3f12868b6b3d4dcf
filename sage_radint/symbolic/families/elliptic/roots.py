r"""
A curve whose radicand has an irreducible factor of degree 3 or 4, as a case of one with new letters for its roots.

The integral is found and checked for the general curve. The letters then become real algebraic numbers, or, if the
factor has parameters, they run over its roots and the mean is taken: each choice of roots gives an antiderivative.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import prod

from sage.all import AA, CIF, SR, QQbar

from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.terms import total
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Space, coefficient_list
from sage_radint.fields.tower import Tower
from sage_radint.special.elliptic.differential import Differential
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing import write_element


@dataclass(frozen=True, eq=False)
class GeneralCurve:
    r"""
    A ``differential`` whose radicand has only linear and quadratic factors, with a symbol for each new coefficient.

    The original is ``scale`` times this one, once the symbols take their ``values``. Those may hold the bound variables
    of ``sums``, each of which runs over the roots of its polynomial, the innermost first.

    EXAMPLES::

        sage: from sage_radint.symbolic.families.elliptic import example
        sage: from sage_radint.symbolic.families.elliptic.roots import GeneralCurve
        sage: general = GeneralCurve.of(*example(1/sqrt(x^3 + x + 1), x), iter(var("z1 z2 z3")))
        sage: list(general.differential.curve.multiplicities), general.specialised(z1)
        ([x + c0, x^2 + x*c2 + c1], 0.6823278038280193?)
    """

    differential: Differential
    spelling: Spelling
    scale: Expression
    values: dict[Expression, Expression]
    sums: tuple[tuple[Expression, Expression], ...]

    @staticmethod
    def of(differential: Differential, spelling: Spelling, symbols: Iterator[Expression]) -> "GeneralCurve":
        """Return the general curve of ``differential``, with letters from the unused ``symbols``."""
        curve, tower = differential.curve, differential.tower
        prime = max(curve.multiplicities, key=lambda p: p.degree(curve.x))
        *lower, lead = coefficient_list(prime, curve.x)
        monic = [write_element(tower(c) / lead, spelling) for c in (*lower, lead)]
        is_numerical = all(c.is_constant() for c in (*lower, lead))
        factors, sums = (_real_factors(monic), []) if is_numerical else _root_factors(monic, symbols)
        values = {next(symbols): c for factor in factors for c in factor}

        old = curve.space
        taken = old.ring.variable_names()
        names = [name for k in range(len(taken) + 4) if (name := f"c{k}") not in taken][: len(values)]
        space = Space.over(old.base, [str(curve.x)], [*map(str, old.parameters), *names])
        (t,), new = space.generators, space.parameters[len(old.parameters) :]
        images = dict(zip(old.parameters, space.parameters, strict=False)) | {curve.x: t}
        arguments = [images.get(v, space.ring.zero()) for v in old.ring.gens()]
        general = Tower(space)
        general.derivatives[0] = general(1)

        def image(r: Factored) -> Factored:
            powers = [Factored(space.ring(p(*arguments))) ** e for p, e in r.powers.items()]
            return prod(powers, start=Factored(space.ring(r.cofactor(*arguments))))

        letters = iter(new)
        primes = [space.ring(p(*arguments)) for p in curve.multiplicities if p != prime]
        primes += [t ** len(factor) + sum(next(letters) * t**k for k in range(len(factor))) for factor in factors]
        unit, constant = _exact_unit(differential, spelling)
        square = image(constant * Factored(lead)) * Factored(space.ring.one(), dict.fromkeys(primes, 1))
        result = Differential(
            Curve(space, t, 2, space.ring.one(), dict.fromkeys(primes, 1)),
            image(differential.r / Factored(lead)),
            general.generator(0),
            general.adjoin_radical(general(square), 2),
        )
        variables = {images[a]: spelling.variables[a] for a in old.parameters if a in spelling.variables}
        variables |= {t: write_element(differential.t, spelling)} | dict(zip(new, values, strict=True))
        scale = write_element(differential.unit, spelling) / unit
        return GeneralCurve(
            result, Spelling(general, variables, {0: unit}, spelling.scalar), scale, values, tuple(sums)
        )

    @property
    def sampled_spelling(self) -> Spelling:
        """The spelling by which to choose an amplitude: with the values of the new symbols, if they are numbers."""
        values = {} if self.sums else self.values
        return replace(self.spelling, variables={v: e.subs(values) for v, e in self.spelling.variables.items()})

    def specialised(self, integral: Expression) -> Expression:
        """Return the integral of the original differential, from that of the general one."""
        integral = integral.subs(self.values)
        for polynomial, z in self.sums:
            integral = root_sum(polynomial, integral, z) / polynomial.degree(z)
        return self.scale * integral


def _exact_unit(differential: Differential, spelling: Spelling) -> tuple[Expression, Factored]:
    """Return a root of a constant times the radicand, which is the unit itself if it can be, and that constant."""
    constant = (differential.unit**2 / differential.q).cancelled().rational()
    if constant is not None:
        return write_element(differential.unit, spelling), constant
    return write_element(differential.q, spelling).sqrt(), Factored(differential.curve.space.ring.one())


def _real_factors(monic: list[Expression]) -> list[list[Expression]]:
    """Return the lower coefficients of the monic factors of a polynomial with numerical coefficients."""
    polynomial = QQbar["t"]([QQbar(c) for c in monic])
    if any(c not in AA for c in polynomial):
        return [[SR(-z)] for z in polynomial.roots(multiplicities=False)]
    real = AA["t"](polynomial).roots(multiplicities=False)
    roots = sorted(polynomial.roots(multiplicities=False), key=lambda z: -CIF(z).imag().center())
    upper = roots[: (polynomial.degree() - len(real)) // 2]
    return [[SR(-z)] for z in real] + [[SR(z.norm()), SR(-2 * z.real())] for z in upper]


def _root_factors(
    monic: list[Expression], symbols: Iterator[Expression]
) -> tuple[list[list[Expression]], list[tuple[Expression, Expression]]]:
    """Return the lower coefficients of linear factors with bound roots and of the quadratic rest, and the bindings."""
    factors = []
    sums: list[tuple[Expression, Expression]] = []
    while len(monic) > 3:
        z = next(symbols)
        factors.append([-z])
        sums.insert(0, (total(c * z**k for k, c in enumerate(monic)), z))
        monic = [total(c * z**k for k, c in enumerate(monic[j:])) for j in range(1, len(monic))]
    return [*factors, monic[:2]], sums

r"""
A curve whose radicand has an irreducible factor of degree 3 or 4, as a case of one with new letters for its roots.

The integral is found and checked for the general curve. The letters are then written with one root `z` of a cubic: the
factor itself, or its resolvent. With parameters each root gives an antiderivative, and the mean over all three is
taken. For numbers it is a real root. That is long in radicals and occurs often, so it is written once, in the linear
polynomial of a root sum. Sage's ``complex_root_of`` would not do: it cannot be plotted.
While a definite value is simplified, the root is an atom.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import chain
from math import comb, prod
from typing import TypeAlias

from sage.all import QQ, SR, Expression, arccos, cos

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.expressions import signs
from sage_radint.expressions.region import unused_symbol
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.terms import ONE, Key, operation, rational, subexpressions, total
from sage_radint.families.elliptic.algebra.differential import Differential
from sage_radint.families.inert import CUBIC_ROOT, with_sage_functions
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Space, coefficient_list
from sage_radint.fields.tower import Tower
from sage_radint.symbolic.spelling import Spelling
from sage_radint.symbolic.writing import write_element

Binding: TypeAlias = tuple[Expression, Expression]


@dataclass(frozen=True, eq=False)
class GeneralCurve:
    r"""
    A ``differential`` whose radicand has only linear and quadratic factors, with a symbol for each new coefficient.

    The original is ``scale`` times this one, once the symbols take their ``values``. If there is a ``binding``, those
    hold its symbol, which runs over the roots of its polynomial.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.examples import differential_of
        sage: from sage_radint.families.elliptic.roots import GeneralCurve
        sage: general = GeneralCurve.of(*differential_of(1/sqrt(x^3 + x + 1), x))
        sage: list(general.differential.curve.multiplicities), general.specialised(var("z1")).n()
        ([x + c0, x^2 + x*c2 + c1], 0.682327803828019)
    """

    differential: Differential
    spelling: Spelling
    scale: Expression
    values: dict[Expression, Expression]
    binding: Binding | None

    @staticmethod
    def of(
        differential: Differential,
        spelling: Spelling,
        root: Callable[[list[Expression]], Expression] | None = None,
    ) -> "GeneralCurve":
        """
        Return the general curve of ``differential``, with symbols that are not in use.

        If ``root`` is given, it takes the coefficients of the monic cubic and returns the root to use, unbound.
        """
        curve, tower = differential.curve, differential.tower
        prime = max(curve.multiplicities, key=lambda p: p.degree(curve.x))
        *lower, lead = coefficient_list(prime, curve.x)
        monic = [write_element(tower(c) / lead, spelling) for c in (*lower, lead)]
        cubic = monic if len(monic) == 4 else _resolvent(monic)
        used = list(spelling.variables.values())
        z, binding = (root(cubic), None) if root else _bound_root(cubic, unused_symbol(*used))
        factors = [[-z], [z**2 + monic[2] * z + monic[1], z + monic[2]]] if len(monic) == 4 else _quadratics(monic, z)
        values: dict[Expression, Expression] = {}
        for c in chain(*factors):
            values[unused_symbol(*used, z, *values)] = c

        old = curve.space
        taken = old.ring.variable_names()
        names = [f"c{k}" for k in range(len(taken) + 4) if f"c{k}" not in taken][: len(values)]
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
        # The new radical is the root of a constant times the radicand, and is the old unit if it can be.
        constant = (differential.unit**2 / differential.q).cancelled().rational()
        old_unit = write_element(differential.unit, spelling)
        unit = old_unit if constant else write_element(differential.q, spelling).sqrt()
        square = image(Factored(lead) * (constant or 1)) * Factored(space.ring.one(), dict.fromkeys(primes, 1))
        result = Differential(
            Curve(space, t, 2, space.ring.one(), dict.fromkeys(primes, 1)),
            image(differential.r / Factored(lead)),
            general.generator(0),
            general.adjoin_radical(general(square), 2),
        )
        variables = {images[a]: spelling.variables[a] for a in old.parameters if a in spelling.variables}
        variables |= {t: write_element(differential.t, spelling)} | dict(zip(new, values, strict=True))
        scale = old_unit / unit
        return GeneralCurve(result, Spelling(general, variables, {0: unit}, spelling.scalar), scale, values, binding)

    @property
    def sampled_spelling(self) -> Spelling:
        """The spelling by which to choose an amplitude: with the values of the new symbols, if they are numbers."""
        values = self._numbers
        return replace(self.spelling, variables={v: e.subs(values) for v, e in self.spelling.variables.items()})

    def specialised(self, integral: Expression) -> Expression:
        """Return the integral of the original differential, from that of the general one."""
        if self.binding is None:
            return self.scale * integral.subs(self._numbers)
        polynomial, z = self.binding
        return self.scale * root_sum(polynomial, integral.subs(self.values), z) / polynomial.degree(z)

    @property
    def _numbers(self) -> dict[Expression, Expression]:
        """The values with no bound symbol in them, or none if that runs over several roots."""
        if self.binding is None:
            return self.values
        polynomial, z = self.binding
        if polynomial.degree(z) > 1:
            return {}
        return {symbol: value.subs({z: z - polynomial}) for symbol, value in self.values.items()}


def _depressed(monic: list[Expression]) -> list[Expression]:
    """Return the coefficients of a monic polynomial, after the shift that removes the second highest."""
    degree = len(monic) - 1
    shift = -monic[-2] / degree
    terms = [[c * comb(j, k) * shift ** (j - k) for j, c in enumerate(monic) if j > k] for k in range(degree + 1)]
    return [(c + total(higher)).expand() for c, higher in zip(monic, terms, strict=True)]


def _resolvent(quartic: list[Expression]) -> list[Expression]:
    """Return the cubic whose roots are the `s^2` for which the depressed quartic has a factor `t^2 + s t + a`."""
    r, q, p, _, _ = _depressed(quartic)
    return [-(q**2), p**2 - 4 * r, 2 * p, SR(1)]


def _quadratics(quartic: list[Expression], z: Expression) -> list[list[Expression]]:
    """Return the lower coefficients of Descartes' two factors, given a root ``z`` of the resolvent."""
    _, q, p, _, _ = _depressed(quartic)
    shift, root = quartic[3] / 4, z.sqrt()
    return [[shift**2 + s * shift + (p + z - q / s) / 2, 2 * shift + s] for s in (root, -root)]


def _bound_root(cubic: list[Expression], z: Expression) -> tuple[Expression, Binding | None]:
    """Return a root of a monic cubic, and what binds it if it is the symbol ``z``."""
    if any(c.variables() for c in cubic):
        return z, (total(c * z**k for k, c in enumerate(cubic)), z)
    value = real_root(cubic)
    if rational(value) is not None:
        return value, None
    return z, (z - value, z)


def real_root(cubic: list[Expression], sign: Callable[[Expression], int | None] = signs.sign) -> Expression:
    r"""
    Return a root of a monic cubic, by Cardano's or Viete's formula. It is the largest real one where ``sign`` holds.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.roots import real_root
        sage: real_root([SR(1), SR(-3), SR(0), SR(1)])
        2*cos(2/9*pi)
    """
    if all(rational(c) is not None for c in cubic):
        roots = QQ["t"]([rational(c) for c in cubic]).roots(multiplicities=False)
        if roots and max(roots) > 0:
            return SR(max(roots))
    q, p, _, _ = _depressed(cubic)
    discriminant, shift = (q**2 / 4 + p**3 / 27).expand(), cubic[2] / 3
    if sign(discriminant) == -1 and sign(p) == -1:
        radius = (-p / 3).sqrt()
        return 2 * radius * cos(arccos(-q / (2 * radius**3)) / 3) - shift
    side = -1 if sign(q) == -1 else 1
    cube_root = (side * q / 2 + discriminant.sqrt()) ** QQ((1, 3))
    return side * (p / (3 * cube_root) - cube_root) - shift


def cubic_root(cubic: list[Expression], oracle: Oracle) -> Expression:
    r"""
    Return a root of the monic ``cubic`` that is real near the sample of ``oracle``.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.roots import Oracle, cubic_root
        sage: z = cubic_root([SR(1), SR(-3), SR(0), SR(1)], Oracle(x)); z, Oracle(x).floor(1000*z)
        (radint_cubic_root(1, -3, 0), 1532)
    """
    root = real_root(cubic, oracle.sampled_sign)
    is_long = rational(root) is None and all(rational(c) is not None for c in cubic)
    return CUBIC_ROOT(*cubic[:3]) if is_long else root


def written_out(value: Expression) -> Expression:
    r"""
    Return ``value`` in Sage's functions. In a number, a root that recurs is bound by a root sum of degree 1.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.roots import CUBIC_ROOT, written_out
        sage: z = CUBIC_ROOT(1, -3, 0); written_out(z + 1), written_out(z + exp(z))
        (2*cos(2/9*pi) + 1, root_sum(z - 2*cos(2/9*pi), z + e^z, z))
    """
    parts = list(subexpressions(value))
    atoms = [Key(e) for e in parts if operation(e) == CUBIC_ROOT.name()]
    if not atoms:
        return with_sage_functions(value)
    roots = {key.expression: real_root([*key.expression.operands(), ONE]) for key in set(atoms)}
    # In a root sum Sage may never finish a substitution.
    is_slow = value.variables() or any(operation(e) == "root_sum" for e in parts)
    if len(atoms) == 1 or len(roots) > 1 or is_slow:
        return with_sage_functions(value.subs(roots))
    ((atom, root),) = roots.items()
    z = unused_symbol(value)
    return root_sum(z - root, with_sage_functions(value.subs({atom: z})), z, hold=True)

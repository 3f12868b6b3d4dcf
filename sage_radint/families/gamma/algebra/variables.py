r"""
An integrand as a sum of terms `r(\theta)\,Y D\theta`, where `Y` is hyperexponential in an element `\theta`.

A generator is *upper* if it is an exponential or a sine whose argument has a derivative in `\theta` that is rational in
`\theta`. Each upper generator has a derivation of its own, the derivative in its argument. The others are *lower*. They
share the derivation `\rho^{-1} d/d\theta`, where `\rho` is the part of `1/D\theta` that is rational in `\theta`: that
is 1 for a logarithm or an inverse function, `1/\theta` for a power, and `1 + 1/\theta` for Lambert's function. The `Y`
are the common eigenfunctions of these derivations.

For a derivation `\delta`, the first linear relation among `g, \delta g, \delta^2 g, \dots` gives the eigenvalues, and
Lagrange's interpolation gives the summands. No root is taken and no variable is changed, so locally constant factors
stay where they are.

Rational functions of `\theta` live in a *model*: the tower's own polynomial ring, with its first variable for `\theta`,
and with the imaginary unit as one more parameter.
"""

from dataclasses import dataclass
from typing import Any

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import ZeroDivisor
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import Modulus, partial_fractions
from sage_radint.fields.polynomials import Polynomial, Space, coefficient, coefficient_list
from sage_radint.fields.roots import imaginary_unit, roots_in_radicals
from sage_radint.fields.support import is_in_one_generator
from sage_radint.fields.tower import Kind, Tower
from sage_radint.fields.univariate import compose, discriminant, pole_orders
from sage_radint.parallel.hyperexponential import Hyperexponential
from sage_radint.parallel.system import constant_multiples
from sage_radint.parallel.towers.galois import Derivation, derivation
from sage_radint.reduction.change import Substitution
from sage_radint.reduction.hyperexponential import as_function_of, separated

#: The most eigenvalues that are looked for, and how often the poles of the derivatives may deepen on the way.
EIGENVALUES, DEEPENINGS = 64, 3
UPPER_KINDS = (Kind.EXPONENTIAL, Kind.SINE, Kind.HYPERBOLIC_SINE)

#: The key of the derivation of the lower generators, beside the indices of the upper ones.
LOWER = -1


def eigenfunctions(g: Element, delta: Derivation) -> list[tuple[Element, Element]] | None:
    r"""
    Return pairs `(\lambda, h)` with `\delta h = \lambda h` whose `h` sum to the nonzero ``g``, or ``None``.

    Each `\lambda` is a constant, perhaps with the imaginary unit in it.

    EXAMPLES:

    With `\theta = \operatorname{arcsinh} x` we have `2x = e^\theta - e^{-\theta}`::

        sage: from sage_radint.families.gamma.algebra.variables import Tower, eigenfunctions
        sage: from sage_radint.parallel.towers.galois import derivation
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^2 + 1, 2)
        sage: sorted(eigenfunctions(2*x, derivation(T, {0: y})), key=str)
        [(-1, x - y), (1, x + y)]
        sage: eigenfunctions(1/x, derivation(T, {0: y})) is None
        True
    """
    found = _minimal_polynomial(g, delta)
    if found is None:
        return None
    derivatives, coefficients = found
    eigenvalues = _roots(g.tower, coefficients)
    if eigenvalues is None:
        return None
    pairs = []
    for eigenvalue in eigenvalues:
        checkpoint()
        quotient = [g.tower(1)]  # The minimal polynomial over z - eigenvalue, from the top.
        for c in reversed(coefficients[1:]):
            quotient.append(quotient[-1] * eigenvalue + c)
        h = Element.sum([derivative * c for derivative, c in zip(reversed(derivatives), quotient, strict=True)])
        for other in eigenvalues:
            h = h if other is eigenvalue else h / (eigenvalue - other)
        pairs += [(eigenvalue, h.cancelled())] if h else []
    return pairs


def _minimal_polynomial(g: Element, delta: Derivation) -> tuple[list[Element], list[Factored]] | None:
    """Return the independent derivatives of ``g``, and the coefficients but the top one of their monic relation."""
    derivatives, orders, deepenings = [g], _orders(g), 0
    while len(derivatives) <= EIGENVALUES and deepenings <= DEEPENINGS:
        following = delta(derivatives[-1])
        deeper = {place: k for place, k in _orders(following).items() if k > orders.get(place, 0)}
        if deeper:
            orders, deepenings = orders | deeper, deepenings + 1
        else:
            relation = constant_multiples(following, derivatives, in_order=True)
            if relation is not None:
                return derivatives, [-c for c in relation]
        derivatives.append(following)
    return None


def _orders(element: Element) -> dict[Any, int]:
    """Return the order of each pole: under its prime, or at infinity under the index of the generator."""
    space = element.tower.space
    orders: dict[Any, int] = {}
    for r in element.terms.values():
        finite = [(p, -e) for p, e in r.powers.items() if not space.is_constant(p)]
        for place, k in (*finite, *((i, r.degree(t)) for i, t in enumerate(space.generators))):
            orders[place] = max(orders.get(place, 0), k)
    return orders


def _roots(tower: Tower, coefficients: list[Factored]) -> list[Element] | None:
    """Return the roots of a monic polynomial, if they are simple and need no radical but the imaginary unit."""
    z = tower.space.z
    polynomial = Factored.sum([c * z**k for k, c in enumerate([*coefficients, Factored(z.parent().one())])])
    roots = []
    for p, multiplicity in polynomial.factored().powers.items():
        if p.degree(z) == 0:
            continue
        if multiplicity > 1 or p.degree(z) > 2:
            return None
        if p.degree(z) == 2:
            if (-discriminant(p, z)).square_root() is None:
                return None
            imaginary_unit(tower)  # The roots are then made of it.
        roots += roots_in_radicals([tower(c) for c in coefficient_list(p, z)]) or []
    return roots


@dataclass(eq=False)
class ExponentialTerm:
    r"""
    The term `r \cdot \text{unit} \cdot D\theta`, with ``r`` and ``y`` in the model. ``unit`` is `y` as an element.

    ``frequencies`` holds its nonzero eigenvalues, by the keys of the derivations.
    """

    r: Factored
    unit: Element
    y: Hyperexponential
    frequencies: dict[int, Element]


class Variable:
    r"""
    The element ``theta`` as the variable of integration. If it is a generator, ``index`` says which.

    EXAMPLES:

    In `\theta = \log x` the integrand `(x + 1)/\log x` is `(e^{2\theta} + e^\theta)/\theta`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.families.gamma.algebra.variables import Variable
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: variable = Variable(t, 1); terms, rest = variable.terms((x + 1)/t)
        sage: sorted((str(term.y.rate), str(variable.element(term.r) * term.unit)) for term in terms), rest
        ([('1', 'x/t'), ('2', 'x^2/t')], 0)
    """

    def __init__(self, theta: Element, index: int | None = None) -> None:
        self.index = index
        self.tower = tower = theta.tower
        self.slope = tower.derivative(theta).cancelled()
        self.model = Space(tower.space.ring, 1)
        self._substitution = Substitution(0, theta, {})
        self._inverse_slope = (1 / self.slope).cancelled()
        #: For each derivation, the rate in the variable of an eigenfunction with the eigenvalue 1.
        self._rates = {LOWER: self._lower_rate()}
        self._derivations: dict[int, Derivation] = {}
        lower, factor = {}, self._inverse_slope / self.element(self._rates[LOWER])
        for j, derivative in enumerate(tower.derivatives):
            if j == index or not derivative:
                continue
            rate = self.in_model(tower.rate(j) * self._inverse_slope) if tower.kind(j) in UPPER_KINDS else None
            if rate is None:
                lower[j] = (derivative * factor).cancelled()
            else:
                self._rates[j] = rate
                self._derivations[j] = derivation(tower, {j: (derivative / tower.rate(j)).cancelled()})
        self._derivations[LOWER] = derivation(tower, lower)
        self._entangled = self._not_commuting(lower)

    def _lower_rate(self) -> Factored:
        one = self.model.ring.one()
        if self.index is None:
            return Factored(one, {self.model.generators[0]: -1})
        r, t = next(iter(self._inverse_slope.terms.values())).factored(), self.tower.space.generators[self.index]
        own = {p: e for p, e in r.powers.items() if p.degree(t) > 0 and not self._is_mixed(p)}
        return self.in_model(self.tower(Factored(one, own))) or Factored(one)

    def _not_commuting(self, lower: dict[int, Element]) -> list[Polynomial]:
        r"""Return the lower generators whose derivatives lead to `\theta` or to an upper one."""
        generators = self.tower.space.generators
        outside = [t for j, t in enumerate(generators) if j not in lower]
        found: list[Polynomial] = []
        for _ in lower:
            found = [generators[j] for j, image in lower.items() if any(map(image.involves, outside + found))]
        return found

    def in_model(self, element: Element) -> Factored | None:
        r"""Return ``element`` as a rational function of `\theta`, or ``None`` if it is not seen to be one."""
        if self.index is None:
            element = element.cancelled()
            return element.rational() if self.tower.is_constant(element) else None
        r = as_function_of(element, self.index)
        return None if r is None else self._renamed(r)

    def _renamed(self, r: Factored) -> Factored:
        if not self.index:
            return r
        return compose(r, self.tower.space.generators[self.index], Factored(self.model.generators[0]))

    def element(self, r: Factored) -> Element:
        """Return a rational function of the model as an element of the tower."""
        i, one = self.tower.space.z, self.model.ring.one()
        value = self._substitution(self.tower(Factored(one, {p: e for p, e in r.powers.items() if not p.degree(i)})))
        for p, e in ((r.cofactor, 1), *((p, e) for p, e in r.powers.items() if p.degree(i))):
            linear = Modulus(i * i + one, i).reduced(p)
            real, imaginary = (self._substitution(self.tower(coefficient(linear, i, k))) for k in (0, 1))
            if e < 0 and not (real or imaginary):
                raise ZeroDivisor("A divisor vanishes once the imaginary unit has its value.")
            value *= (real + imaginary * imaginary_unit(self.tower) if imaginary else real) ** e
        return value.cancelled()

    def _constant(self, c: Element) -> Factored:
        """Return a constant of the tower in the model."""
        return Factored.sum([r * self.tower.space.z if monomial else r for monomial, r in c.terms.items()])

    def terms(self, f: Element) -> tuple[list[ExponentialTerm], Element]:
        """Return the terms of ``f`` that are hyperexponential in this variable, and the sum of the others."""
        terms: list[ExponentialTerm] = []
        groups, others = self._separated((f * self._inverse_slope).cancelled())
        for rate, r, g in groups:
            components = self._components(g)
            if components is None:
                others.append(g * self.element(r))
                continue
            for frequencies, unit in components:
                total = Factored.sum([rate, *(self._constant(c) * self._rates[j] for j, c in frequencies.items())])
                y = Hyperexponential(self.model, self.model.generators[0], total)
                self._add(terms, ExponentialTerm(r, unit, y, frequencies))
        if not terms:
            return [], f
        return [term for term in terms if term.r], (Element.sum([self.tower(0), *others]) * self.slope).cancelled()

    def _separated(self, f: Element) -> tuple[list[tuple[Factored, Factored, Element]], list[Element]]:
        r"""
        Write ``f`` as a sum of products `r g` and of other elements, where `r` is in the model, and `\theta` occurs in
        `g` only under radicals. Each `r` and `g` come after the rate of those radicals.
        """
        tower, ring = self.tower, self.model.ring
        if self.index is None:
            return [(Factored(ring.zero()), Factored(ring.one()), f)], []
        partial = derivation(tower, {self.index: tower(1)})
        groups, others = [], []
        for monomial, r in f.terms.items():
            radicals = tower.monomial(monomial)
            rate = self.in_model(partial(radicals) / radicals)
            if rate is None:
                others.append(radicals * r)
                continue
            r, mixed = self._without_mixed_poles(r)
            others.append(radicals * mixed)
            for own, unit in separated(tower, monomial, r, self.index) if r else ():
                groups.append((rate, self._renamed(own), unit))
        return groups, others

    def _without_mixed_poles(self, r: Factored) -> tuple[Factored, Factored]:
        r"""Return ``r`` as a sum, of which only the second term has poles that mix `\theta` with other generators."""
        t, zero = self.tower.space.generators[self.index or 0], Factored(self.model.ring.zero())
        poles = pole_orders(r, t)
        if not any(map(self._is_mixed, poles)):
            return r, zero
        if self.tower.kind(self.index or 0) is not Kind.PRIMITIVE:
            return zero, r
        _, fractions = partial_fractions(r, [Factored(self.model.ring.one(), {p: 1}) for p in poles], t)
        mixed = Factored.sum([zero, *(s for s in fractions if any(map(self._is_mixed, pole_orders(s, t))))])
        return r - mixed, mixed

    def _is_mixed(self, p: Polynomial) -> bool:
        i = self.index or 0
        return p.degree(self.tower.space.generators[i]) > 0 and not is_in_one_generator(self.tower, p, i)

    def _components(self, g: Element) -> list[tuple[dict[int, Element], Element]] | None:
        """Return the common eigenfunctions that sum to ``g``, each after its eigenvalues."""
        if any(map(g.involves, self._entangled)):
            return None
        components: list[tuple[dict[int, Element], Element]] = [({}, g)]
        for key, delta in self._derivations.items():
            finer = []
            for frequencies, h in components:
                pairs = eigenfunctions(h, delta)
                if pairs is None:
                    return None
                finer += [(frequencies | {key: c} if c else frequencies, part) for c, part in pairs]
            components = finer
        return components

    def _add(self, terms: list[ExponentialTerm], new: ExponentialTerm) -> None:
        """Add ``new`` to a term whose unit is a constant multiple of its own, or else append it."""
        for term in terms:
            if term.y.rate == new.y.rate:
                units = [term.unit]
                if not self.tower.space.base(-1).is_square() and term.y.rate.involves(self.tower.space.z):
                    units.append(term.unit * imaginary_unit(self.tower))
                ratio = constant_multiples(new.unit, units, in_order=True)
                if ratio:
                    term.r += new.r * Factored.sum([c * self.tower.space.z**k for k, c in enumerate(ratio)])
                    return
        terms.append(new)

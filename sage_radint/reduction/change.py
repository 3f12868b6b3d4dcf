r"""
A change of one generator of a tower, as a homomorphism of differential fields, and the way along a chain of them.

The new generator and every new radical is an element of the old tower, and each old radical has an image. No root is
ever taken afresh, so no sign is lost.

An angle enters a tower as `s = \sin\theta` or `\sinh\theta`, with its *companion* `c`, the radical
`c^2 = 1 - \epsilon s^2`. Here `\epsilon` is 1 for a circular angle and `-1` for a hyperbolic one.
"""

from collections.abc import Iterable, Iterator
from math import lcm, prod

from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list
from sage_radint.fields.tower import Tower
from sage_radint.fields.univariate import at_fraction, coefficients, horner


class Substitution:
    r"""
    The homomorphism that sends the generator with this ``index`` to ``value``, and fixes the others.

    It is the base of :class:`Change`, which says where the radicals go. Any other radical is fixed.

    EXAMPLES::

        sage: from sage_radint.reduction.change import Substitution, Tower
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: Substitution(0, 1/x, {})(x/(x + 2))
        1/(2*x + 1)
    """

    def __init__(self, index: int, value: Element, radicals: dict[int, Element]) -> None:
        self.value, self.radicals = value, radicals
        self.target = value.tower
        self.variable = self.target.space.generators[index]
        self._primes: dict[Polynomial, Element] = {}
        indices = [self.target.radicals[i].m for monomial in value.terms for i, _ in monomial]
        self._period = lcm(*indices)
        self._power = (value**self._period).rational() if len(value.terms) == 1 else None

    def __call__(self, element: Element) -> Element:
        images = [self._rational(r) * self._monomial(monomial) for monomial, r in element.terms.items()]
        return Element.sum([self.target(0), *images]).cancelled()

    def _radical(self, i: int) -> Element:
        return self.radicals[i] if i in self.radicals else self.target.monomial(((i, 1),))

    def _monomial(self, monomial: Monomial) -> Element:
        return prod((self._radical(i) ** k for i, k in monomial), start=self.target(1))

    def _rational(self, r: Factored) -> Element:
        image, sums = self._polynomial(r.cofactor), self.target(1)
        for p, e in r.powers.items():
            if p not in self._primes:
                varies = p.degree(self.variable) > 0
                self._primes[p] = self._polynomial(p) if varies else self.target(Factored(p.parent().one(), {p: 1}))
            if e < 0 and len(self._primes[p].terms) > 1:
                sums *= self._primes[p] ** -e  # Conjugates meet here, before anything is inverted.
            else:
                image *= self._primes[p] ** e
        return image / sums

    def _polynomial(self, f: Polynomial) -> Element:
        if f.degree(self.variable) <= 0:
            return self.target(f)
        coefficients = coefficient_list(f, self.variable)
        if self._power is None:
            return horner([self.target(c) for c in coefficients], self.value)
        shifts = range(min(self._period, len(coefficients)))
        return Element.sum([self.value**j * at_fraction(coefficients[j :: self._period], self._power) for j in shifts])


class Change(Tower):
    r"""
    The tower in which the generator of ``source`` with this ``index`` gives way to its element ``meaning``.

    ``meanings`` holds each radical as an element of ``source``. ``name`` tells the changes of an angle apart.
    The change is ready once :meth:`define` has been called.

    EXAMPLES::

        sage: from sage_radint.reduction.change import Change, Tower
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x + 1, 2)
        sage: U = Change(T, 0, y); t = U.generator(0)
        sage: U.define(t^2 - 1, {0: t}).image(x*y), U.derivatives
        (x^3 - x, [1/2/x])
    """

    def __init__(self, source: Tower, index: int, meaning: Element, name: str = "") -> None:
        super().__init__(source.space)
        self.source, self.index, self.meaning, self.name = source, index, meaning, name
        self.meanings: dict[int, Element] = {}

    def adjoin_meaning(self, radicand: Element, m: int, meaning: Element) -> Element:
        r"""
        Adjoin the ``m``-th root of ``radicand`` that is the element ``meaning`` of the source, and return it.

        EXAMPLES::

            sage: from sage_radint.reduction.change import Change, Tower
            sage: T = Tower.rational(QQ); x = T.generator(0); U = Change(T, 0, x^2)
            sage: U.define(U.adjoin_meaning(U.generator(0), 2, x), {}).image(x^3)
            x*y
        """
        self.meanings[len(self.radicals)] = meaning
        return self.adjoin_radical(radicand, m)

    def define(self, value: Element, images: dict[int, Element]) -> "Change":
        r"""
        Send the old generator to ``value`` and some radicals to ``images``, carry the derivation over, and return this.

        EXAMPLES::

            sage: from sage_radint.reduction.change import Change, Tower
            sage: T = Tower.rational(QQ); U = Change(T, 0, 1/T.generator(0))
            sage: U.define(1/U.generator(0), {}).derivatives
            [-x^2]
        """
        self.image = _Image(self.index, value, images)
        old = self.source.derivatives
        rate = self.source.derivative(self.meaning)
        self.derivatives = [self.image(rate if i == self.index else old[i]) for i in range(self.space.n)]
        return self


class _Image(Substitution):
    """The map into a :class:`Change`, which gains a radical for each old one that has no image yet."""

    def _radical(self, i: int) -> Element:
        if i not in self.radicals:
            source = self.target.source
            radicand, m = self(source.radicals[i].radicand), source.radicals[i].m
            if not radicand:
                raise ZeroDivisionError("a radicand vanishes")
            self.radicals[i] = self.target.adjoin_meaning(radicand, m, source.monomial(((i, 1),)))
        return self.radicals[i]


def changes_to(tower: Tower, first: Tower | None = None) -> list[Change]:
    r"""
    Return the changes that lead to ``tower`` from the tower ``first``, or else from one that is no change.

    EXAMPLES::

        sage: from sage_radint.reduction.change import Tower, changes_to, linear_change
        sage: first = linear_change(2*Tower.rational(QQ).generator(0), 0)
        sage: second = linear_change(first.generator(0) + 1, 0)
        sage: [change.meaning for change in changes_to(second)], changes_to(second, first) == [second]
        ([2*x, x + 1], True)
    """
    return [*changes_to(tower.source, first), tower] if tower is not first and isinstance(tower, Change) else []


def image_in(element: Element, tower: Tower) -> Element:
    r"""
    Return the image of ``element`` in ``tower``, which comes from its own by changes of variable.

    EXAMPLES::

        sage: from sage_radint.reduction.change import Tower, image_in, linear_change
        sage: x = Tower.rational(QQ).generator(0)
        sage: image_in(x, linear_change(linear_change(2*x, 0).generator(0) + 1, 0))
        1/2*x - 1/2
    """
    for change in changes_to(tower, element.tower):
        element = change.image(element)
    return element


def preimages(element: Element) -> Iterator[Element]:
    r"""
    Yield ``element`` in its own tower, and in each that this was changed from that holds it.

    EXAMPLES::

        sage: from sage_radint.reduction.change import Tower, linear_change, preimages
        sage: list(preimages(linear_change(2*Tower.rational(QQ).generator(0), 0).generator(0)))
        [x, 2*x]
    """
    yield element
    tower = element.tower
    # A radical that was adjoined after the change has no meaning in the source.
    if isinstance(tower, Change) and all(i in tower.meanings for monomial in element.terms for i, _ in monomial):
        back = Substitution(tower.index, tower.meaning, tower.meanings)
        yield from preimages(back(element))


def linear_change(meaning: Element, j: int) -> Change:
    r"""
    Return the change of the generator with the index ``j`` to ``meaning``, which is linear in it and has no radical.

    EXAMPLES::

        sage: from sage_radint.reduction.change import Tower, linear_change
        sage: x = Tower.rational(QQ).generator(0)
        sage: linear_change(2*x + 1, 0).image(x)
        1/2*x - 1/2
    """
    shift, slope = (c.rational() for c in coefficients(meaning, meaning.tower.space.generators[j]))
    change = Change(meaning.tower, j, meaning)
    return change.define((change.generator(j) - shift) / slope, {})


def angle_changes(tower: Tower, i: int, names: Iterable[str] = ("cos", "tan", "exp", "half")) -> Iterator[Change]:
    r"""
    Yield the changes from a sine to the cosine, the tangent, the exponential and the tangent of half the angle.

    They come in the order of ``names``. Only a hyperbolic angle has an exponential.

    EXAMPLES::

        sage: from sage_radint.reduction.change import Tower, angle_changes
        sage: T = Tower.rational(QQ); s = T.generator(0); T.derivatives[0] = T.adjoin_radical(1 - s^2, 2)
        sage: [(change.name, change.derivatives[0]) for change in angle_changes(T, 0)]
        [('cos', -y), ('tan', x^2 + 1), ('half', 1/2*x^2 + 1/2)]
    """
    if (found := tower.companion(i)) is None:
        return
    j, epsilon = found
    s, c = tower.generator(i), tower.monomial(((j, 1),))
    for name in names:
        if name == "cos":
            change = Change(tower, i, c, name)
            u = change.generator(i)
            yield change.define(change.adjoin_meaning(epsilon * (1 - u * u), 2, s), {j: u})
        elif name == "tan":
            change = Change(tower, i, s / c, name)
            u = change.generator(i)
            y = change.adjoin_meaning(1 / (1 + epsilon * u * u), 2, c)
            yield change.define(u * y, {j: y})
        elif name == "half":
            change = Change(tower, i, s / (1 + c), name)
            u = change.generator(i)
            below = 1 + epsilon * u * u
            yield change.define(2 * u / below, {j: (2 - below) / below})
        elif epsilon < 0:
            change = Change(tower, i, s + c, name)
            u = change.generator(i)
            yield change.define((u - 1 / u) / 2, {j: (u + 1 / u) / 2})

r"""
The shape of a logand, learned modulo a large prime: its order `N`, its zeros at branch places and its monomials.

Nothing here is a proof. A shape only says which linear system to solve in characteristic 0.
"""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from sage_radint.fields.curve import Curve
from sage_radint.fields.grouping import classes
from sage_radint.fields.modular import divided
from sage_radint.fields.polynomials import Polynomial, content, rational_gcd
from sage_radint.units.geometry.model import Model
from sage_radint.units.geometry.reductions import Image, reductions
from sage_radint.units.pade.approximants import Graph, approximant
from sage_radint.units.residues import Pole

#: Poles with one polynomial `h`, whose residues are positive rational multiples of one another.
Poles: TypeAlias = tuple[Pole, ...]


@dataclass(frozen=True)
class Cap:
    r"""
    How far a search goes: to the order ``order``, while the logand has at most ``zeros`` zeros.

    On a curve of high genus, both count from about the degree of the smallest function that involves `Y`. The orders
    up to `m` are tried for any number of zeros, if the residues are equal.

    EXAMPLES::

        sage: from sage_radint.units.pade.search import Cap, Model
        sage: R.<x> = QQ[]
        sage: Cap(order=12, zeros=40).orders(Model(2, R(1), ((x^3 + 1, 1),)), places=8, zeros=8)
        range(1, 6)
    """

    order: int
    zeros: int

    def orders(self, model: Model, places: int, zeros: int) -> range:
        r"""
        Return the orders to try for a divisor with so many places, and so many zeros counted with multiplicity.

        EXAMPLES::

            sage: from sage_radint.units.pade.search import Cap, Model
            sage: R.<x> = QQ[]; model = Model(3, R(1), ((x^2 + 1, 1),))
            sage: Cap(12, 40).orders(model, 100, 100), Cap(12, 40).orders(model, 2, 100)
            (range(1, 4), range(1, 1))
        """
        start = max(0, model.weights[model.shortest] - 6)
        last = min(self.order + start // zeros, (self.zeros + start) // zeros)
        return range(1, max(model.m if places == zeros else 0, last) + 1)


@dataclass(frozen=True, eq=False)
class LogandAnsatz:
    r"""
    A logand that vanishes to the given ``orders`` at poles, and to the orders ``branches[p]/m`` in primes of `q`.

    It is a combination of the ``monomials`` `(i, j)`, which stand for `x^j w_i` times a branch factor.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.residues import poles
        sage: from sage_radint.units.pade.search import Cap, LogandSearch
        sage: curve, r = differential("1/(x^4 + 1)", "(x^4 + 1)^3", 4)
        sage: shape, = LogandSearch(curve, tuple(poles(curve, r))).shapes(Cap(12, 40))
        sage: list(shape.orders.values()), shape.monomials
        ([4], ((0, 1), (3, 0)))
    """

    orders: dict[Pole, int]
    branches: dict[Polynomial, int]
    monomials: tuple[tuple[int, int], ...]

    @property
    def may_be_product(self) -> bool:
        """Whether the logand is long and has unequal orders, as a product of powers of short ones has."""
        return len(self.monomials) > 8 and len(set(self.orders.values())) > 1

    @cached_property
    def length(self) -> int:
        """An estimate of the length of the logarithms when written out."""
        return 3 + sum(2 if j else 1 for _, j in self.monomials) + sum(p.number_of_terms() for p in self.branches)


def proportional_poles(poles: list[Pole]) -> list[Poles]:
    r"""
    Group the poles whose residues are positive rational multiples of one another.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.residues import poles
        sage: from sage_radint.units.pade.search import proportional_poles
        sage: found = proportional_poles(poles(*differential("1/(x*(x - 1)*(x - 3)*(x + 1))", "x + 1", 2)))
        sage: sorted(len(group) for group in found)
        [1, 2]
    """
    groups: dict[tuple[object, ...], list[Pole]] = {}
    for pole in poles:
        up_to_multiples = pole.scale.cofactor * ~content(pole.scale.cofactor), frozenset(pole.scale.powers.items())
        groups.setdefault((pole.h, up_to_multiples), []).append(pole)
    return [tuple(group) for group in groups.values()]


class LogandSearch:
    r"""
    The search for the logands of some :func:`proportional_poles`, modulo a prime at which `h` has a root.

    EXAMPLES:

    Neither of these poles has a logand of its own, but the two together have::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.residues import poles
        sage: from sage_radint.units.pade.search import Cap, LogandSearch
        sage: curve, r = differential("(x^2 + 3*x - 2)/(x*(x - 1)*(x^3 + 2*x + 1))", "x^3 + 2*x + 1", 2)
        sage: shape, = LogandSearch(curve, tuple(poles(curve, r))).shapes(Cap(12, 40))
        sage: sorted(shape.orders.values())
        [1, 2]
    """

    def __init__(self, curve: Curve, group: Poles) -> None:
        self.curve, self.group = curve, group
        self._sizes = {pole: content(pole.scale.cofactor) for pole in group}
        self._tried: dict[tuple[Poles, int], LogandAnsatz | None] = {}
        for model, image in reductions(curve, group[0].h):
            with suppress(ZeroDivisionError):
                self.model = model
                self._reduce(image)
                break

    def _reduce(self, image: Image) -> None:
        z = self.curve.space.z
        self.places = {}
        for pole in self.group:
            abscissa = image(pole.field.prime)
            if pole.h.degree(z) > 1:
                abscissa = abscissa.gcd(image(pole.z[0]) - image(pole.z[1]) * image(z))
            top, bottom = map(image, pole.ordinate)
            if abscissa.degree() != pole.degree:
                raise ZeroDivisionError("a leading coefficient vanishes modulo the prime")
            if not (top * bottom).gcd(abscissa).is_one():
                raise ZeroDivisionError("a pole meets a branch point")
            self.places[pole] = Graph(self.model, abscissa, divided(top, bottom, abscissa), pole.at_infinity)

    def shape(self, part: Poles, cap: Cap) -> LogandAnsatz | None:
        r"""
        Return the shape of one logand for these poles, of the least order that has one.

        EXAMPLES::

            sage: from sage_radint.units.examples import differential
            sage: from sage_radint.units.residues import poles
            sage: from sage_radint.units.pade.search import Cap, LogandSearch
            sage: curve, r = differential("1/(x*(x^3 + 1))", "x^3 + 1", 2); part = tuple(poles(curve, r))
            sage: search = LogandSearch(curve, part)
            sage: search.shape(part, Cap(2, 40)), search.shape(part, Cap(3, 40)).monomials
            (None, ((0, 0), (1, 0)))
        """
        sizes = [self._sizes[pole] for pole in part]
        unit = rational_gcd(sizes)
        multiples = {pole: int(size / unit) for pole, size in zip(part, sizes, strict=True)}
        zeros = sum(pole.degree * n for pole, n in multiples.items())
        for order in cap.orders(self.model, sum(pole.degree for pole in part), zeros):
            if (part, order) not in self._tried:
                self._tried[part, order] = self._shortest({pole: order * n for pole, n in multiples.items()})
            if found := self._tried[part, order]:
                return found
        return None

    def _shortest(self, orders: dict[Pole, int]) -> LogandAnsatz | None:
        divisor = [(self.places[pole], order) for pole, order in orders.items()]
        primes = list(self.curve.multiplicities)
        large = sum(place.degree * order for place, order in divisor) > 40 and min(orders.values()) > 2
        shapes = []
        for choice in self.model.branch_choices[: 1 if large else None]:
            if found := approximant(self.model, divisor, choice):
                shapes.append(LogandAnsatz(orders, {primes[k]: order for k, order in choice}, tuple(found)))
                if len({i for i, _ in found}) == 2:
                    break
        return min(shapes, key=lambda shape: shape.length, default=None)

    def shapes(self, cap: Cap) -> list[LogandAnsatz]:
        r"""
        Return the shapes of logands for as many poles as possible, grouped so that they are shortest.

        Poles are taken by equal residues, all together, or one by one.

        EXAMPLES::

            sage: from sage_radint.units.examples import differential
            sage: from sage_radint.units.residues import poles
            sage: from sage_radint.units.pade.search import Cap, LogandSearch
            sage: curve, r = differential("1/(x^4 - 1)", "x^2 + 1", 2)
            sage: [len(shape.orders) for shape in LogandSearch(curve, tuple(poles(curve, r))).shapes(Cap(12, 40))]
            [2]
        """
        by_size = classes(self.group, lambda first, other: self._sizes[first] == self._sizes[other])
        best: list[LogandAnsatz] = []
        singles: list[Poles] = [(pole,) for pole in self.group]
        for partition in (list(map(tuple, by_size)), [self.group], singles):
            best = min(best, self._cover(partition, cap), key=self._cost)
            missing, length = self._cost(best)
            if not missing and length <= 9:
                break
        return best

    def _cover(self, partition: list[Poles], cap: Cap) -> list[LogandAnsatz]:
        shapes = [shape for part in partition if (shape := self.shape(part, cap))]
        rest = tuple(pole for pole in self.group if not any(pole in shape.orders for shape in shapes))
        if rest and (last := self.shape(rest, cap)):
            shapes.append(last)
        return shapes

    def _cost(self, shapes: list[LogandAnsatz]) -> tuple[int, int]:
        return len(self.group) - sum(len(shape.orders) for shape in shapes), sum(shape.length for shape in shapes)

r"""
The points at which an expression may fail to be analytic along the real line.

Each operation has switches: functions that vanish, or meet the negative axis, at its poles, branch points and cuts.
They are visited from the inside out, so each is analytic between the points that were found before it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from sage.all import ZZ, Expression, I, cos, cosh, pi, sin, sinh

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.definite.constants import Constants
from sage_radint.definite.pieces import Piece, whole_line
from sage_radint.definite.root_sums import roots_of
from sage_radint.definite.solving import candidates, vanishing_parts
from sage_radint.definite.surds import polynomial_factors
from sage_radint.definite.zeros import crossings, in_order, zeros
from sage_radint.expressions.terms import Key, operation, rational
from sage_radint.symbolic.reading.functions import RECIPROCAL

DENOMINATORS = {"tan": cos, "sec": cos, "cot": sin, "csc": sin, "tanh": cosh, "sech": cosh, "coth": sinh, "csch": sinh}


class BadSample(Undecided):
    """At this sample of the parameters the interval holds a point that was assumed not to be there."""


@dataclass(frozen=True, eq=False)
class Switch:
    """
    A ``function`` whose zeros matter, and its negative values too if it ``has_cut``.

    It does not act where ``unless_real`` is real. If it is `1 - v^2`, then ``half`` is `v`: it acts where `1 - v`
    or `1 + v` does, and they have half its degree.
    """

    function: Expression
    has_cut: bool = False
    unless_real: Expression | None = None
    half: Expression | None = None


def switches(e: Expression, constants: Constants) -> list[Switch]:
    r"""
    Return the switches of ``e``, each after those of its own function.

    EXAMPLES::

        sage: from sage_radint.definite.breaks import switches
        sage: from sage_radint.definite.constants import Constants
        sage: [(switch.function, switch.has_cut) for switch in switches(log(tan(x)), Constants(x))]
        [(cos(x), False), (tan(x), True)]
    """
    found: dict[tuple[Key, bool], Switch] = {}
    seen: set[Key] = set()

    def visit(part: Expression) -> None:
        if Key(part) in seen or not part.has(constants.x):
            return
        seen.add(Key(part))
        operands = part.operands()
        if operation(part) == "root_sum":
            p, body, z = operands
            operands = [body.subs({z: constants.name(root)}) for root in roots_of(p, z, constants)]
        for operand in operands:
            visit(operand)
        for switch in _own_switches(operation(part), operands):
            if switch.function.has(constants.x):
                found.setdefault((Key(switch.function), switch.has_cut), switch)

    visit(e)
    return list(found.values())


def _own_switches(name: str, operands: list[Expression]) -> Iterator[Switch]:
    if not operands:
        return
    u = operands[0]
    if name in RECIPROCAL:
        yield Switch(u)
        name, u = RECIPROCAL[name], 1 / u
    if name == "^":
        exponent = rational(operands[1])
        if exponent is None or exponent not in ZZ or exponent < 0:
            yield Switch(u, exponent is None or exponent not in ZZ)
    elif name in ("log", "real_nth_root", "abs", "sgn"):
        yield Switch(u, name in ("log", "real_nth_root"))
    elif name in DENOMINATORS:
        yield Switch(DENOMINATORS[name](u), unless_real=u if DENOMINATORS[name] is cosh else None)
    elif name in ("floor", "ceil"):
        yield Switch(sin(pi * u))
    elif name in ("arctan", "arcsinh"):
        yield Switch(1 + u * u, True, u, I * u)
    elif name in ("arcsin", "arccos", "arctanh"):
        yield Switch((1 - u) * (1 + u), True, half=u)
    elif name == "arccosh":
        yield from (Switch(u + 1, True), Switch(u - 1, True))


def separate_factors(g: Expression, constants: Constants) -> list[Expression]:
    r"""
    Return the factors of a polynomial ``g`` if one is repeated or free of parameters, and otherwise nothing.

    EXAMPLES::

        sage: from sage_radint.definite.breaks import separate_factors
        sage: from sage_radint.definite.constants import Constants
        sage: a = var("a")
        sage: separate_factors(x^2 + a*x, Constants(x, {"a": 1})), separate_factors(x^2 - a^2, Constants(x, {"a": 1}))
        ([x, a + x], [])
    """
    powers = [(p, k) for p, k in polynomial_factors(g) if p.has(constants.x)] if constants.is_symbolic(g) else []
    return [p for p, _ in powers] if any(k > 1 or not constants.is_symbolic(p) for p, k in powers) else []


class Partition:
    r"""
    A piece of the line, cut at the break points of the expressions that were added.

    With parameters, the assumptions may not tell where a switch acts. It is then assumed to act nowhere, and is
    listed in ``assumed``. ``is_settled`` is false after that, and after a switch was only seen to be real at the
    sample. With ``only_at_sample`` nothing is proved or assumed, and the points are those at the sample.

    EXAMPLES::

        sage: from sage_radint.definite.breaks import Partition
        sage: from sage_radint.definite.constants import Constants
        sage: from sage_radint.definite.pieces import Piece
        sage: partition = Partition(Piece(Constants(x), SR(-2), SR(5)))
        sage: partition.add(arctan(tan(x)) + sqrt(x^2))
        sage: partition.points()
        [-1/2*pi, 0, 1/2*pi, 3/2*pi]
    """

    def __init__(self, whole: Piece, only_at_sample: bool = False) -> None:
        self.constants, self.pieces, self.only_at_sample = whole.constants, [whole], only_at_sample
        self.assumed: list[Switch] = []
        self.is_settled = True
        self._done: set[tuple[Key, bool]] = set()

    def points(self) -> list[Expression]:
        """Return the break points in increasing order."""
        return [piece.low for piece in self.pieces[1:]]

    def add(self, e: Expression) -> None:
        """Cut the pieces so that ``e`` is analytic on each."""
        for switch in switches(e, self.constants):
            self.cut(switch)

    def cut(self, switch: Switch) -> None:
        """Cut the pieces where ``switch`` acts."""
        key = Key(switch.function)
        if self._done.isdisjoint({(key, True), (key, switch.has_cut)}):
            self._done.add((key, switch.has_cut))
            self.pieces = [part for piece in self.pieces for part in piece.split(self._points(switch, piece))]

    def _points(self, switch: Switch, piece: Piece) -> list[Expression]:
        checkpoint()
        g, constants = switch.function, self.constants
        if self.only_at_sample or (not constants.is_symbolic(g) and not piece.is_symbolic):
            return _at_sample(switch, piece)
        if switch.unless_real is not None and piece.prover.signs(switch.unless_real) is not None:
            return []
        if switch.has_cut and piece.prover.signs(g) is None:
            self.is_settled = False
            if not piece.is_real(g):
                return self._assume(switch, piece)
            if switch.unless_real is not None and piece.is_real(switch.unless_real):
                return []
        points = in_order(self._proved_points(g, piece), constants)
        if all(constants.known_sign(q - p) for p, q in pairwise(points)):
            return points
        return self._assume(switch, piece)

    def _proved_points(self, g: Expression, piece: Piece) -> list[Expression]:
        """Return points that include the zeros of ``g`` for all values of the parameters."""
        constants = self.constants
        if not g.has(constants.x) or piece.prover.sign(g) in (1, -1):
            return []
        if (parts := vanishing_parts(g)) is not None or (parts := separate_factors(g, constants)):
            return [point for part in parts for point in self._proved_points(part, piece)]
        try:
            if not constants.is_symbolic(g) and not piece.is_symbolic:
                return zeros(g, piece)
            if not constants.is_symbolic(g) and not switches(g, constants):
                points = zeros(g, whole_line(constants))
            else:
                points = candidates(piece.analytic(g), piece)
        except Undecided:
            return self._assume(Switch(g), piece)
        places = [_place(point, piece) for point in points]
        if None in places:
            return self._assume(Switch(g), piece)
        return [point for point, is_inside in zip(points, places, strict=True) if is_inside]

    def _assume(self, switch: Switch, piece: Piece) -> list[Expression]:
        if _at_sample(switch, piece):
            raise BadSample
        self.assumed.append(switch)
        self.is_settled = False
        return []


def _place(point: Expression, piece: Piece) -> bool | None:
    """Return whether ``point`` is inside ``piece``, or ``None`` if the assumptions do not tell."""
    prover = piece.constants.prover()
    above, below = (
        {1} if end.is_infinity() else prover.signs((side * (end - point)).expand()) or {-1, 0, 1}
        for side, end in ((-1, piece.low), (1, piece.high))
    )
    if not piece.is_ordered:
        is_outside = {0} in (above, below) or any(s not in above and -s not in below for s in (1, -1))
        return False if is_outside else None
    return False if 1 not in above or 1 not in below else True if above == below == {1} else None


def _at_sample(switch: Switch, piece: Piece) -> list[Expression]:
    if switch.unless_real is not None and piece.is_real(switch.unless_real):
        return []
    if switch.half is not None:
        return in_order([*crossings(1 - switch.half, piece), *crossings(1 + switch.half, piece)], piece.constants)
    return (crossings if switch.has_cut else zeros)(switch.function, piece)

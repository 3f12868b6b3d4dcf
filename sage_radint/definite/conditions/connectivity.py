r"""
Conditions that make a cell connected, as the identity theorem needs it to be.

Linear inequalities cut out a convex set, and one in a single parameter is narrowed to an interval. Polynomial ones
are decomposed into cylinders, which segments must join up. From any others a parameter is eliminated in which all are
linear: the set is then made of intervals, and is connected if the set below them is.
"""

from itertools import product

from sage.all import Expression

from sage_radint.analysis.parts import distinct, is_linear
from sage_radint.control.errors import Undecided
from sage_radint.definite.conditions.cell import Cell
from sage_radint.definite.conditions.decomposition import Decomposition, Point
from sage_radint.definite.conditions.relations import NONZERO
from sage_radint.definite.conditions.space import positive_parts
from sage_radint.expressions.letters import quantities
from sage_radint.expressions.region import Fact
from sage_radint.expressions.signs import NONNEGATIVE, POSITIVE
from sage_radint.expressions.terms import size

#: The most conditions that are added to part the components of a polynomial cell.
MOST_SEPARATORS = 8
_NOT_CONNECTED = "The set of parameters on which the value holds could not be described."


def connect(cell: Cell) -> None:
    r"""
    Narrow ``cell`` until it is connected, with the assumptions.

    EXAMPLES::

        sage: from sage_radint.definite.conditions.cell import Cell, Oracle
        sage: from sage_radint.definite.conditions.connectivity import connect
        sage: from sage_radint.definite.conditions.relations import relation
        sage: a, b = var("a b")
        sage: cell = Cell(Oracle(x, {"a": -2, "b": -3}))
        sage: cell.keep_sign(a*b - 1); connect(cell)
        sage: [relation(condition) for condition in cell.shortest()]
        [a <= 0, a*b > 1]
    """
    for statement in cell.space.assumed:
        if statement.signs == NONZERO and cell.base.parameters(statement.expression) <= cell.real:
            cell.add(Fact(cell.oracle.sampled_sign(statement.expression) * statement.expression, POSITIVE))
    _connect(positive_parts([*cell.space.assumed, *cell.conditions]), cell)


def _connect(positive: list[Expression], cell: Cell) -> None:
    """Add conditions in the parameters of the ``positive`` expressions, under which these cut out a connected set."""
    positive = [bound for e in distinct(positive) if e.variables() for bound in _as_interval(e, cell)]
    if all(map(is_linear, positive)):
        return
    curved = [e for e in positive if not _is_polynomial(e, cell)]
    if curved:
        _connect(_projection(positive, _linear_parameter(curved, positive), cell), cell)
        return
    for _ in range(MOST_SEPARATORS):
        decomposition = Decomposition(positive)
        components = decomposition.components()
        if len(components) <= 1:
            return
        separator = _separator(decomposition, components, cell)
        cell.add(Fact(separator, NONNEGATIVE))
        positive.append(separator)
    raise Undecided(_NOT_CONNECTED)


def _as_interval(e: Expression, cell: Cell) -> list[Expression]:
    """Return ``e``, or linear bounds for it if it is a function of one parameter."""
    if is_linear(e) or len(e.variables()) > 1 or cell.oracle.parameters(e) != {str(e.variables()[0])}:
        return [e]
    return cell.keep_between_zeros(Fact(e, NONNEGATIVE), e.variables()[0])


def _is_polynomial(e: Expression, cell: Cell) -> bool:
    return all(str(quantity) in cell.oracle.sample for quantity in quantities(e) if quantity.variables())


def _linear_parameter(curved: list[Expression], positive: list[Expression]) -> Expression:
    """Return a parameter of the ``curved`` expressions in which all the ``positive`` ones are linear."""
    symbols = sorted(distinct(v for e in curved for v in e.variables()), key=str)
    linear = [v for v in symbols if all(e.is_polynomial(v) and not e.diff(v).has(v) for e in positive)]
    if not linear:
        raise Undecided(_NOT_CONNECTED)
    return min(linear, key=lambda v: sum(size(e.diff(v)) for e in positive if e.has(v)))


def _projection(positive: list[Expression], v: Expression, cell: Cell) -> list[Expression]:
    """Keep the signs of the slopes in ``v``, and return what is positive where some ``v`` lies between its bounds."""
    known = len(cell.conditions)
    below = [e for e in positive if not e.has(v)]
    bounds: dict[int, list[tuple[Expression, Expression]]] = {1: [], -1: []}
    for e in positive:
        if e.has(v):
            slope = e.diff(v)
            side = cell.oracle.sampled_sign(slope)
            cell.keep_sign(slope, is_strict=False)
            below.append(side * slope)
            bounds[side].append((side * slope, e.subs({v: 0})))
    for (rise, first), (fall, second) in product(bounds[1], bounds[-1]):
        below.append((first * fall + second * rise).expand())
    return [*below, *positive_parts(cell.conditions[known:])]


def _separator(decomposition: Decomposition, components: list[list[Point]], cell: Cell) -> Expression:
    """Return a polynomial that is positive at the sample, and negative at points that are not joined to it."""
    sample = cell.oracle.sample
    joined = (points for points in components if any(decomposition.has_segment(sample, point) for point in points))
    near = next(joined, [])
    far = [point for points in components if points is not near for point in points]
    choices = []
    for e in distinct([*decomposition.quantities.values(), *decomposition.boundaries()]):
        signed = Fact(cell.oracle.sampled_sign(e) * e, POSITIVE)
        lost = sum(not signed.holds_at(point) for point in near)
        parted = sum(not signed.holds_at(point) for point in far)
        if parted:
            choices.append(((lost, -parted, size(e), str(e)), signed.expression))
    if not choices:
        raise Undecided(_NOT_CONNECTED)
    return min(choices, key=lambda choice: choice[0])[1]

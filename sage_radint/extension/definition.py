r"""
What a user passes to :class:`~sage_radint.extension.field.RadicalExtension`, checked and normalised.
"""

from dataclasses import dataclass
from math import lcm
from typing import Any

from sage.all import ZZ, FunctionFields
from sage.structure.category_object import normalize_names

from sage_radint.extension.base import as_radicand, flattened, from_space, is_rational_function_field, to_space
from sage_radint.extension.function_fields import radical_of
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Space
from sage_radint.fields.tower import Tower
from sage_radint.parallel.towers.galois import galois_class


@dataclass(frozen=True)
class Definition:
    r"""
    The equation ``name^m = q`` over the field ``base``, and the derivatives ``rates`` of its variables.

    Equal definitions give the same extension. ``function_field`` is the user's own, if they gave one.

    EXAMPLES::

        sage: from sage_radint.extension.definition import define
        sage: define(x^3, 2, None, None).tower().radicals
        [Radical(radicand=x, m=2)]
    """

    base: Any
    q: Any
    m: int
    rates: tuple[Any, ...]
    name: str
    function_field: Any = None

    def tower(self) -> Tower:
        """Return a new tower with this radical, or with none if `m = 1`."""
        tower = Tower(_space(self.base, self.rates))
        tower.derivatives[:] = [tower(to_space(rate, tower.space)) for rate in self.rates if rate]
        if self.m > 1:
            tower.adjoin_radical(tower(to_space(self.q, tower.space)), self.m)
        return tower


def define(q: Any, m: Any, derivation: Any, names: Any) -> Definition:
    r"""
    Return the definition for the arguments of ``RadicalExtension``.

    EXAMPLES::

        sage: from sage_radint.extension.definition import define
        sage: define(x^3/(x - 1)^5, 2, None, None).q
        x/(x - 1)
    """
    field = q if q in FunctionFields() else None
    if field is not None:
        if m is not None:
            raise TypeError("a function field has its own m, so give no other")
        if not is_rational_function_field(field.base_field()):
            raise ValueError("the function field must be a simple extension of a rational function field")
        q, m = radical_of(field)
        names = names or (field.variable_name() if m > 1 else None)
    q = as_radicand(q)
    if m is None or isinstance(m, bool) or m not in ZZ or m < 1 or not q:
        raise ValueError("q must not be zero, and m must be a positive integer")
    base, rates = q.parent(), _rates(q.parent(), derivation)
    space = _space(base, rates)
    radicand, index = _normalised(to_space(q, space).factored(), int(m), space)
    if field is None:
        q = from_space(radicand, base)
    elif index != m:
        raise ValueError(f"the curve y^{m} = {q} is not irreducible over the algebraic closure of its constants")
    return Definition(base, q, index, rates, _name(names, base), field)


def _space(base: Any, rates: tuple[Any, ...]) -> Space:
    bottom, variables = flattened(base)
    generators = [str(t) for t, rate in zip(variables, rates, strict=False) if rate]
    return Space.over(bottom.fraction_field(), generators, [str(t) for t in variables if str(t) not in generators])


def _rates(base: Any, derivation: Any) -> tuple[Any, ...]:
    variables = base.gens()
    if derivation is None:
        derivation = [1] + [0] * (len(variables) - 1)
    if callable(derivation):
        ring = derivation.domain() if hasattr(derivation, "domain") else base
        derivation = [derivation(ring(t)) for t in variables]
    if not isinstance(derivation, list | tuple):
        raise TypeError(f"the derivation must be one of Sage's, or a list of derivatives, not {derivation!r}")
    if len(derivation) != len(variables) or not any(map(base, derivation)):
        raise ValueError("the derivation must give one derivative for each variable, and not all zero")
    return tuple(map(base, derivation))


def _normalised(q: Factored, m: int, space: Space) -> tuple[Factored, int]:
    """Return the radicand and the index after (N1) and (N2). A prime of the denominator stays there."""
    tower, one = Tower(space), space.ring.one()
    if m == 1:
        return Factored(one), 1
    fractions = dict(galois_class(tower, *tower.adjoin_radical(tower(q), m).terms))
    index = lcm(*(int(e.denominator()) for e in fractions.values()))
    powers = {p: int(fractions[p] * index) - (index if e < 0 else 0) for p, e in q.powers.items() if p in fractions}
    constant = Factored(q.cofactor, {p: e for p, e in q.powers.items() if space.is_constant(p)})
    return Factored(one, powers) * (constant if index == m else 1), index


def _name(names: Any, base: Any) -> str:
    taken = {str(t) for t in flattened(base)[1]}
    if names is None:
        return next(name for name in ("y", "Y", *(f"y{k}" for k in range(len(taken)))) if name not in taken)
    (name,) = normalize_names(1, names)
    if name in taken:
        raise ValueError(f"the radical cannot be called {name}, since a variable is")
    return str(name)

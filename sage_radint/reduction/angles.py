r"""
The generators in which a circular or hyperbolic angle `\theta` can be written.

An angle enters a tower as `s = \sin\theta` or `\sinh\theta`, with its *companion* `c`, the radical
`c^2 = 1 - \epsilon s^2`. Here `\epsilon` is 1 for a circular angle and `-1` for a hyperbolic one.
"""

from collections.abc import Iterable, Iterator

from sage_radint.fields.tower import Tower
from sage_radint.reduction.change import Change


def angle_changes(tower: Tower, i: int, names: Iterable[str] = ("cos", "tan", "exp", "half")) -> Iterator[Change]:
    r"""
    Yield the changes from a sine to the cosine, the tangent, the exponential and the tangent of half the angle.

    They come in the order of ``names``. Only a hyperbolic angle has an exponential.

    EXAMPLES::

        sage: from sage_radint.reduction.angles import Tower, angle_changes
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

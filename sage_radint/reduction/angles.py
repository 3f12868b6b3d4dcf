r"""
The generators in which a circular or hyperbolic angle `\theta` can be written.

An angle enters a tower as `s = \sin\theta` or `\sinh\theta`, with its *companion* `c`, the radical
`c^2 = 1 - \epsilon s^2`. Here `\epsilon` is 1 for a circular angle and `-1` for a hyperbolic one.
"""

from sage_radint.fields.tower import Tower
from sage_radint.reduction.change import Change


def companion(tower: Tower, i: int) -> tuple[int, int] | None:
    r"""
    Return the index of the companion of the generator with index ``i``, and `\epsilon`, or ``None`` if it is no sine.

    EXAMPLES::

        sage: from sage_radint.reduction.angles import Tower, companion
        sage: T = Tower.rational(QQ); s = T.generator(0); T.derivatives[0] = T.adjoin_radical(1 - s^2, 2)
        sage: companion(T, 0)
        (0, 1)
    """
    s = tower.generator(i)
    for j, _ in next(iter(tower.derivatives[i].terms), ()):
        for epsilon in (1, -1):
            if tower.radicals[j].m == 2 and tower.radicals[j].radicand == 1 - epsilon * s * s:
                return j, epsilon
    return None


def angle_changes(tower: Tower, i: int) -> list[Change]:
    r"""
    Return the changes from a sine to the cosine, the tangent, the exponential and the tangent of half the angle.

    EXAMPLES::

        sage: from sage_radint.reduction.angles import Tower, angle_changes
        sage: T = Tower.rational(QQ); s = T.generator(0); T.derivatives[0] = T.adjoin_radical(1 - s^2, 2)
        sage: [(change.name, change.derivatives[0]) for change in angle_changes(T, 0)]
        [('cos', -y), ('tan', x^2 + 1), ('half', 1/2*x^2 + 1/2)]
    """
    found = companion(tower, i)
    if found is None:
        return []
    j, epsilon = found
    s, c = tower.generator(i), tower.monomial(((j, 1),))

    cosine = Change(tower, i, c, "cos")
    u = cosine.generator(i)
    changes = [cosine.define(cosine.adjoin_meaning(epsilon * (1 - u * u), 2, s), {j: u})]

    tangent = Change(tower, i, s / c, "tan")
    u = tangent.generator(i)
    y = tangent.adjoin_meaning(1 / (1 + epsilon * u * u), 2, c)
    changes.append(tangent.define(u * y, {j: y}))

    if epsilon < 0:
        exponential = Change(tower, i, s + c, "exp")
        u = exponential.generator(i)
        changes.append(exponential.define((u - 1 / u) / 2, {j: (u + 1 / u) / 2}))

    half = Change(tower, i, s / (1 + c), "half")
    u = half.generator(i)
    return [*changes, half.define(2 * u / (1 + epsilon * u * u), {j: (1 - epsilon * u * u) / (1 + epsilon * u * u)})]

r"""
The paper's objects as Sage objects: one radical `y^m = q` over a tower with any derivation.

:class:`~sage_radint.extension.field.RadicalExtension` is a Sage field. Each of its methods calls the code that
integrates.
"""

from sage_radint.extension.field import RadicalExtension

__all__ = ["RadicalExtension"]

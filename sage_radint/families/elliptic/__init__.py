r"""
Legendre's elliptic integrals `F`, `E` and `\Pi`.
"""

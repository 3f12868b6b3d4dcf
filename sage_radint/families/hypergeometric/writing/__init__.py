r"""
Euler's integrals as expressions in ``hypergeometric`` and ``appell_f1``.
"""

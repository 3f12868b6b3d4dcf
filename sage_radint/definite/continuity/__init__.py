r"""
Antiderivatives without jumps along the real line.
"""

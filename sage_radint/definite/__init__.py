r"""
Definite integrals and continuous antiderivatives: the singular points, jumps and limits of an antiderivative.
"""

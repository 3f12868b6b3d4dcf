r"""
Polylogarithms for a polynomial in logarithms over a curve of genus 0: make the curve a line, and take residues on it.
"""

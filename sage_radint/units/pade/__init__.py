r"""
Tier 1: logands as Pade approximants. Their ansatz is learned modulo a prime, and then solved exactly.
"""

r"""
What every layer shares: the time limit, the limits on size, and the ways to give up.
"""

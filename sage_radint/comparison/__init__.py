r"""
Runs the backends of ``integrate`` side by side, and checks all their answers alike.
"""

r"""
The families of special functions: each offers closed forms for an integral that is not elementary.
"""

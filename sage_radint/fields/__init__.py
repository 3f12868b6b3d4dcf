r"""
Algorithm 1: constants, towers, the radical, its integral basis and its valuations.
"""

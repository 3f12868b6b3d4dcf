r"""
Trager's method on any algebraic curve over a number field `K`.

A curve is one of Sage's function fields `F = K(x)[y]/(P)`, where `P` is monic of degree `n` over `K[x]`. It need not be
irreducible over `\bar K`. An element `f` stands for the differential `f\,dx`.

Sage's orders and ideals are too slow in characteristic 0, so there the search is linear algebra on an integral basis.
The proofs are checked without that basis: by characteristic polynomials, and with Sage's places modulo primes.
"""

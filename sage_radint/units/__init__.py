r"""
HiddenUnits: residues, the torsion test and the three tiers that find logands.
"""

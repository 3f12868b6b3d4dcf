# The oldest Sage that the package supports, with what the tests need.
name: sage_radint_oldest
channels:
  - conda-forge
dependencies:
  - sage=10.5
  - beautifulsoup4
  - psutil
  - setuptools
  - pip
  - pytest
  - hypothesis
  # Sage 10.5 evaluates no special function with a newer mpmath.
  - mpmath<1.4

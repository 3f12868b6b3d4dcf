name: sage_radint
channels:
  - conda-forge
dependencies:
  - sage=10.9
  - beautifulsoup4
  - psutil
  - setuptools
  - pip
  - pytest
  - hypothesis
  - sphinx
  - ruff
  - mypy
  # For the comparison of backends. FriCAS 1.3.13 starts only with this SBCL.
  - fricas=1.3.13
  - sbcl=2.4.8

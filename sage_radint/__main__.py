r"""
What ``python -m sage_radint`` runs.
"""

import sys

from sage_radint.command_line import main

if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

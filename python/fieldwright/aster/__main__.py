"""`python -m fieldwright.aster` is `fieldwright-aster`."""

import sys

from . import main

sys.exit(main())

"""`python -m pesl1_core` is the `pesl1` command."""

import sys

from .cli import main

sys.exit(main())

"""`python -m esokernel` is the command."""

import sys

from .cli import main

sys.exit(main())

"""``python -m stpkit`` is the ``stpkit`` command."""

import sys

from .cli import main

sys.exit(main())

"""The `nirkh` command. It is the only package that knows all the others, and the one place that wires them.

Commands import what they need when they run, which keeps `nirkh quote` and `--help` quick.
"""

import nirkh  # noqa: F401  Its hook serves the names that have moved.

__all__: list[str] = []

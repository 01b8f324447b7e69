"""The `nirkh` command: it parses options, calls `nirkh_app` and prints. It holds no SQL, transaction or rule.

It may import `nirkh_app` and the library, but not the store or a service.
Commands import what they need when they run, which keeps `nirkh quote` and `--help` quick.
"""

import nirkh  # noqa: F401  Its hook serves the names that have moved.

__all__: list[str] = []

"""The rating service. It owns accounts, readings and usage history, closes each cycle and prices it.

It may import `nirkh` and no other service.
"""

import nirkh  # noqa: F401  Its hook serves the names that have moved.

__all__: list[str] = []

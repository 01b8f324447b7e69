"""The fuel-adjustment service. It owns each month's billed units and which adjustments have been applied.

It adds the adjustment to a rated period, which completes the charges, and so it applies the taxes too.
It may import `nirkh` and no other service.
"""

import nirkh  # noqa: F401  Its hook serves the names that have moved.

__all__: list[str] = []

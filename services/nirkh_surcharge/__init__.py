"""The surcharge service. It owns the ledger: it issues bills, applies payments, and levies and reverses late surcharge.

It may import `nirkh` and no other service.
"""

import nirkh  # noqa: F401  Its hook serves the names that have moved.

__all__: list[str] = []

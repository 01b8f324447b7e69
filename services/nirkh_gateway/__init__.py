"""The gateway: all HTTP. It owns keys, banks' receipts and meters' events, and sends the day tick.

It may import `nirkh` and no other service. It is handed the read-only `nirkh.runtime.views` of the others, and the
`operations` that span them.
"""

import nirkh  # noqa: F401  Its hook serves the names that have moved.

__all__: list[str] = []

"""The library that Nirkh's services share. It imports none of them."""

import nirkh.import_hook  # noqa: F401

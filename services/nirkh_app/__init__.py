"""Opens a system, and holds what spans the services. The command and the console call the same functions here.

It may import the library and any service, but not the command. Importing the package itself loads nothing.
"""

from pathlib import Path

__all__: list[str] = []

DEFAULT_DATA = Path("nirkh-data")

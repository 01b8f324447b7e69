"""Opens a system, and holds what spans the services. The command and the console call the same functions here.

Nothing here prints: a function returns values, and tells a `ShowProgress` how far it has come.
It may import the library and any service, but not the command. Importing the package itself loads nothing.
"""

from pathlib import Path
from typing import Protocol

__all__: list[str] = []

DEFAULT_DATA = Path("nirkh-data")


class ShowProgress(Protocol):
    def __call__(self, text: str, done: float | None = None) -> None:
        """`done` is the share of the work that is done, where that is known."""


def no_progress(text: str, done: float | None = None) -> None:
    """For a caller that shows none."""

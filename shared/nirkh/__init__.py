"""Nirkh's Python API, and the library that its services share. It imports none of them.

    bill = nirkh.quote(request)        work out one bill
    event = nirkh.read_event(body)     read what Nirkh published

docs/python.md has examples. Each name is imported when it is first used, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from nirkh import import_hook

__all__ = [
    "Bill",
    "Catalogue",
    "DueDateMoved",
    "Event",
    "Line",
    "Posted",
    "Refusal",
    "load_catalogue",
    "quote",
    "read_event",
]

if TYPE_CHECKING:
    from nirkh.api import load_catalogue, quote
    from nirkh.catalogue.lookup import Catalogue
    from nirkh.model.bills import Bill, Line
    from nirkh.model.errors import Refusal
    from nirkh.model.event_reader import Event, read_event
    from nirkh.model.events import DueDateMoved, Posted
else:
    _DEFINED_IN = {
        "nirkh.api": ("load_catalogue", "quote"),
        "nirkh.catalogue.lookup": ("Catalogue",),
        "nirkh.model.bills": ("Bill", "Line"),
        "nirkh.model.errors": ("Refusal",),
        "nirkh.model.event_reader": ("Event", "read_event"),
        "nirkh.model.events": ("DueDateMoved", "Posted"),
    }

    def __getattr__(name: str) -> object:
        for module, names in _DEFINED_IN.items():
            if name in names:
                return globals().setdefault(name, getattr(import_module(module), name))
        return import_hook.old_attribute(__name__, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

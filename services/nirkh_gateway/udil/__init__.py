"""Meter data in UDIL's form. This package may import `nirkh` and the gateway's tables, but nothing of HTTP."""

from nirkh_gateway.udil.events import EVENT_NAMES
from nirkh_gateway.udil.rows import PeakRate, TableName
from nirkh_gateway.udil.taking import take

__all__ = ["EVENT_NAMES", "PeakRate", "TableName", "take"]

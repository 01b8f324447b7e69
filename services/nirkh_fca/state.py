"""What the fca service remembers of an account and of each period that it has completed."""

from dataclasses import dataclass, field
from datetime import date

from nirkh.billing.fuel import BilledMonth
from nirkh.model.bills import Line
from nirkh.runtime.messages import Closure, Inherited


@dataclass(slots=True, kw_only=True)
class Supplements:
    """How many supplementary bills there have been, the notifications that they carry, and their lines as now owed."""

    count: int = 0
    closure: Closure
    carries: list[str] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)


@dataclass(slots=True, kw_only=True)
class FcaState:
    """Notifications for bill months before `first_month` were the previous billing system's to apply."""

    first_month: str | None = None
    applied: list[str] = field(default_factory=list)
    inherited: Inherited | None = None
    closure: Closure | None = None
    supplements: Supplements | None = None


@dataclass(slots=True, kw_only=True)
class StoredMonth:
    """One period as billed, and the ids of the notifications that its bill carries. A revision carries the same.

    A later part of a cycle stands for the whole, from `cycle_start`.
    """

    start: date
    billed: BilledMonth
    carries: list[str]
    cycle_start: date | None = None

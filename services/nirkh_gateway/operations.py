"""An operator's work across the services. The gateway is handed these functions, which the command also calls."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple, Protocol

from nirkh.model.audit_report import AuditReport
from nirkh.runtime.holds import Held
from nirkh.runtime.retry import RowReader
from nirkh.runtime.store.dead_letters import DeadLetter
from nirkh.runtime.system import System


class ProblemPage(NamedTuple):
    set_aside_count: int
    held_count: int
    set_aside: list[DeadLetter]
    held: list[Held]


class Retried(NamedTuple):
    """`refusals` say what could not be submitted. What a service refuses again is set aside after `started_ms`."""

    started_ms: int
    refusals: list[str]


class Problems(Protocol):
    def page(self, system: System, *, limit: int, offset: int = 0) -> ProblemPage: ...

    def retry(
        self, system: System, ids: Sequence[str], changes: Mapping[str, str], accounts: Sequence[str], read: RowReader
    ) -> Retried: ...

    def dismiss(self, system: System, ids: Sequence[str], why: str) -> None: ...


class Operations(NamedTuple):
    problems: Problems
    audit: Callable[[System], AuditReport]
    audit_figures: Callable[[AuditReport], Iterable[tuple[str, str, Decimal]]]

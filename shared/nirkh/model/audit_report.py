"""What an audit adds up, and what it finds wrong."""

from collections import Counter
from dataclasses import dataclass, field

# Enough for a large upgrade, in some tens of megabytes.
_FAULTS_KEPT = 100_000


@dataclass
class AuditReport:
    """`sums` are counts, watt-hours or paisa, as their names say."""

    sums: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)

    def fault(self, account: str | None, text: str) -> None:
        self.sums["faults"] += 1
        if len(self.faults) < _FAULTS_KEPT:
            self.faults.append(f"account {account}: {text}" if account else text)

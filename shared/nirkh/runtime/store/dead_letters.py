"""Messages and rows that could not be applied. They are kept until an operator retries or dismisses them."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from hashlib import sha256

from sqlalchemy import Connection, func, select

from nirkh.model.errors import Refusal
from nirkh.model.text import UNPRINTABLE
from nirkh.runtime.store.bulk import in_chunks, upsert
from nirkh.runtime.store.database import now_ms
from nirkh.runtime.store.tables import set_aside

INPUT = "input"
INTERNAL = "internal"


def printable(text: str) -> str:
    """Bad input is quoted in reasons. It must not reach a terminal or PostgreSQL as control characters."""
    return UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text[:2000])


def dead_letter_id(service: str, identity: bytes) -> str:
    return sha256(service.encode() + b"\0" + identity).hexdigest()[:16]


@dataclass(slots=True)
class DeadLetter:
    """`kind` is `input`, `internal`, or the kind of file that a row came from."""

    id: str
    service: str
    account: str | None
    origin: str | None
    reason: str
    kind: str
    value: bytes
    seen_ms: int = field(default_factory=now_ms)
    dismissed: str | None = None

    def __post_init__(self) -> None:
        self.reason = printable(self.reason)
        self.account = self.account and printable(self.account)
        self.origin = self.origin and printable(self.origin)

    def __str__(self) -> str:
        return ": ".join(filter(None, (self.origin or (self.account and f"account {self.account}"), self.reason)))


def keep(connection: Connection, items: Sequence[DeadLetter]) -> None:
    """The same bad input is kept once, and stays dismissed if it was."""
    upsert(connection, set_aside, [asdict(item) for item in {i.id: i for i in items}.values()], keep=("dismissed",))


def remove(connection: Connection, ids: Sequence[str]) -> None:
    for chunk in in_chunks(ids):
        connection.execute(set_aside.delete().where(set_aside.c.id.in_(chunk)))


def dismiss(connection: Connection, ids: Sequence[str], why: str) -> None:
    for item in [find(connection, wanted) for wanted in ids]:
        connection.execute(set_aside.update().where(set_aside.c.id == item.id).values(dismissed=printable(why)))


def find(connection: Connection, wanted: str) -> DeadLetter:
    row = connection.execute(select(set_aside).where(set_aside.c.id == printable(wanted))).mappings().first()
    if row is None:
        raise Refusal(f"Nothing is set aside under the id {printable(wanted)}")
    return DeadLetter(**row)


def listed(
    connection: Connection, *, since_ms: int = 0, limit: int | None = None, offset: int = 0
) -> Iterator[DeadLetter]:
    columns = set_aside.c
    query = select(set_aside).where(columns.dismissed.is_(None), columns.seen_ms >= since_ms)
    query = query.order_by(columns.seen_ms, func.length(columns.origin), columns.origin, columns.id)
    rows = connection.execute(query.limit(limit).offset(offset).execution_options(yield_per=1000))
    return (DeadLetter(**row) for row in rows.mappings())


def count(connection: Connection, *, since_ms: int = 0) -> int:
    open_since = (set_aside.c.dismissed.is_(None), set_aside.c.seen_ms >= since_ms)
    return connection.scalar(select(func.count()).select_from(set_aside).where(*open_since)) or 0

"""The runtime's own tables, and the two shapes of table that services keep their state in."""

from sqlalchemy import BigInteger, Boolean, Column, Date, Index, Integer, LargeBinary, MetaData, Table, Text, text

metadata = MetaData()
# Keys are compared as ranges, so PostgreSQL must order them as Python and SQLite do.
Key = Text().with_variant(Text(collation="C"), "postgresql")

# One row. Locking it orders ticks and catalogue activations.
clock = Table(
    "clock",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("partitions", Integer, nullable=False),
    Column("today", Date),
    Column("catalogue", Text, nullable=False),
    Column("control", BigInteger, nullable=False),
)

# A row is a `Lane`. It commits with the state, and locking it fences a stale worker.
lanes = Table(
    "lanes",
    metadata,
    Column("service", Key, primary_key=True),
    Column("partition", Integer, primary_key=True),
    Column("last_offset", BigInteger, nullable=False),
    Column("last_read", BigInteger, nullable=False),
    Column("last_written", BigInteger, nullable=False),
    Column("control", BigInteger, nullable=False),
    Column("today", Date),
    Column("catalogue", Text, nullable=False),
    Column("sweeping", Boolean, nullable=False),
    Column("anchor_offset", BigInteger),
    Column("anchor_digest", Text),
    Column("reread_through", BigInteger),
    Column("stopped", Text),
)

outbox = Table(
    "outbox",
    metadata,
    Column("topic", Key, primary_key=True),
    Column("partition", Integer, primary_key=True),
    Column("number", BigInteger, primary_key=True),
    Column("account", Text),
    Column("value", LargeBinary, nullable=False),
    Column("attributes", Text),
    Column("received_ms", BigInteger, nullable=False),
    Column("written_ms", BigInteger, nullable=False),
)

# The last message of the outbox that Kafka acknowledged, and the offset that it gave it.
relayed = Table(
    "relayed",
    metadata,
    Column("topic", Key, primary_key=True),
    Column("partition", Integer, primary_key=True),
    Column("number", BigInteger, nullable=False),
    Column("kafka_offset", BigInteger, nullable=False),
)

# The pending rows: rows of files that wait for their day.
pending = Table(
    "spool",
    metadata,
    Column("id", BigInteger().with_variant(Integer, "sqlite"), primary_key=True),
    Column("day", Date, nullable=False),
    Column("by_start", Boolean, nullable=False),
    Column("rank", BigInteger, nullable=False),
    Column("partition", Integer, nullable=False),
    Column("account", Text),
    Column("value", LargeBinary, nullable=False),
    Index("spool_by_day", "day"),
)

# The dead letters: what could not be applied.
set_aside = Table(
    "set_aside",
    metadata,
    Column("id", Key, primary_key=True),
    Column("service", Text, nullable=False),
    Column("account", Text),
    Column("origin", Text),
    Column("reason", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("value", LargeBinary, nullable=False),
    Column("seen_ms", BigInteger, nullable=False),
    Column("dismissed", Text),
    Index("set_aside_open", "dismissed", "service"),
)

catalogues = Table(
    "catalogues",
    metadata,
    Column("version", Key, primary_key=True),
    Column("document", Text, nullable=False),
    Column("published_ms", BigInteger, nullable=False),
)


def accounts_table(name: str) -> Table:
    """A service's state for each account, and the day on which a tick must next look at it."""
    is_held = text("held IS NOT NULL")
    return Table(
        name,
        metadata,
        Column("account", Key, primary_key=True),
        Column("partition", Integer, nullable=False),
        Column("wake_on", Date),
        Column("held", Text),
        Column("state", Text, nullable=False),
        Index(f"{name}_by_wake", "partition", "wake_on", "account"),
        Index(f"{name}_held", "account", sqlite_where=is_held, postgresql_where=is_held),
    )


def documents_table(name: str) -> Table:
    """An account's documents in key order. They are kept out of its state, so that state does not grow with time."""
    return Table(
        name,
        metadata,
        Column("account", Key, primary_key=True),
        Column("key", Key, primary_key=True),
        Column("document", Text, nullable=False),
    )

"""The surcharge service's tables. The database refuses to change or delete a bill, a ledger entry or an event."""

from sqlalchemy import BigInteger, Boolean, Column, Date, Integer, Table, Text

from nirkh.runtime.store.tables import Key, accounts_table, documents_table, metadata

accounts = accounts_table("surcharge_accounts")
dues = documents_table("surcharge_dues")
payments = documents_table("surcharge_payments")
commands = documents_table("surcharge_commands")

bills = Table(
    "surcharge_bills",
    metadata,
    Column("account", Key, primary_key=True),
    Column("period_start", Date, primary_key=True),
    Column("supplement", Integer, primary_key=True, server_default="0"),
    Column("revision", Integer, primary_key=True),
    Column("bill_month", Text, nullable=False),
    Column("disco", Text, nullable=False),
    Column("cancelled", Boolean, nullable=False),
    Column("document", Text, nullable=False),
)

# `postings` is JSON, from ledger account to paisa, debits positive. `paisa` repeats the receivable's.
ledger = Table(
    "surcharge_ledger",
    metadata,
    Column("account", Key, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("date", Date, nullable=False),
    Column("kind", Text, nullable=False),
    Column("paisa", BigInteger, nullable=False),
    Column("reference", Text, nullable=False),
    Column("postings", Text, nullable=False),
    Column("by", Text),
    Column("why", Text),
)

# Every event emitted. A bill's event names the bill instead of repeating it.
events = Table(
    "surcharge_events",
    metadata,
    Column("partition", Integer, primary_key=True),
    Column("number", BigInteger, primary_key=True),
    Column("account", Key, nullable=False),
    Column("sequence", Integer, nullable=False),
    Column("type", Text, nullable=False),
    Column("day", Date, nullable=False),
    Column("period_start", Date),
    Column("revision", Integer),
    Column("data", Text),
    Column("supplement", Integer),
)

totals = Table(
    "surcharge_totals",
    metadata,
    Column("partition", Integer, primary_key=True),
    Column("name", Key, primary_key=True),
    Column("paisa", BigInteger, nullable=False),
)

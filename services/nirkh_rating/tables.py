"""The rating service's tables."""

from sqlalchemy import Column, Date, Index, Table, Text

from nirkh.runtime.store.tables import Key, accounts_table, documents_table, metadata

accounts = accounts_table("rating_accounts")
intervals = documents_table("rating_intervals")
registers = documents_table("rating_registers")
periods = documents_table("rating_periods")

# The searchable fields of each account's terms. An account's first row starts at the beginning of time.
directory = Table(
    "rating_directory",
    metadata,
    Column("account", Key, primary_key=True),
    Column("starts", Date, primary_key=True),
    Column("ends", Date),
    Column("name", Text),
    Column("reference", Key),
    Column("meter", Key),
    Column("disco", Text, nullable=False),
    Column("tariff", Text, nullable=False),
    Column("first_starts", Date, nullable=False),
    Index("rating_directory_by_reference", "reference"),
    Index("rating_directory_by_meter", "meter"),
)

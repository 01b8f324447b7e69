"""The gateway's tables."""

from sqlalchemy import BigInteger, Column, Date, DateTime, Index, Integer, Table, Text

from nirkh.runtime.store.tables import Key, metadata

keys = Table(
    "gateway_keys",
    metadata,
    Column("digest", Key, primary_key=True),
    Column("name", Text, nullable=False),
    Column("role", Text, nullable=False),
    Column("added_ms", BigInteger, nullable=False),
    Column("revoked_ms", BigInteger),
)

# Made at random on first use, so there is no default to forget to change.
secrets = Table(
    "gateway_secrets",
    metadata,
    Column("purpose", Key, primary_key=True),
    Column("secret", Text, nullable=False),
)

# Console sessions that were ended before their cookie expired.
sign_outs = Table(
    "gateway_sign_outs",
    metadata,
    Column("session", Key, primary_key=True),
    Column("signed_out_ms", BigInteger, nullable=False),
)

# `consumer_number` and `payment_id` make up 1BILL's duplicate key.
receipts = Table(
    "gateway_receipts",
    metadata,
    Column("account", Key, primary_key=True),
    Column("payment_id", Key, primary_key=True),
    Column("consumer_number", Text, nullable=False),
    Column("bank", Text, nullable=False),
    Column("key_name", Text, nullable=False),
    Column("auth_id", Text, nullable=False),
    Column("paid_on", Date, nullable=False),
    Column("paid_time", Text, nullable=False),
    Column("paisa", BigInteger, nullable=False),
    Column("received_ms", BigInteger, nullable=False),
    Index("gateway_receipts_once", "consumer_number", "payment_id", unique=True),
    Index("gateway_receipts_by_day", "paid_on", "bank"),
)

meter_events = Table(
    "gateway_meter_events",
    metadata,
    Column("account", Key, primary_key=True),
    Column("at", DateTime, primary_key=True),
    Column("meter", Key, primary_key=True),
    Column("code", Integer, primary_key=True),
)

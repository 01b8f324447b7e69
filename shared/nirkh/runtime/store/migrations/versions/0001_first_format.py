"""The first format. Tables are spelt out here, not imported, so that this file stays true when they change."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
TYPES: dict[str, sa.types.TypeEngine[object] | type] = {
    "key": KEY,  # type: ignore[dict-item]
    "text": sa.Text,
    "int": sa.Integer,
    "big": sa.BigInteger,
    "date": sa.Date,
    "time": sa.DateTime,
    "flag": sa.Boolean,
    "bytes": sa.LargeBinary,
}

# name:type, with * for the primary key and ? for a column that may be null.
ACCOUNTS = "*account:key partition:int ?wake_on:date ?held:text state:text"
SHELF = "*account:key *key:key document:text"
TABLES = {
    "clock": "*id:int partitions:int ?today:date catalogue:text control:big",
    "lanes": "*service:key *partition:int last_offset:big last_read:big last_written:big control:big ?today:date "
    "catalogue:text sweeping:flag",
    "outbox": "*topic:key *partition:int *number:big ?account:text value:bytes ?attributes:text received_ms:big "
    "written_ms:big",
    "set_aside": "*id:key service:text ?account:text ?origin:text reason:text kind:text value:bytes seen_ms:big "
    "?dismissed:text",
    "catalogues": "*version:key document:text published_ms:big",
    "rating_accounts": ACCOUNTS,
    "rating_intervals": SHELF,
    "rating_registers": SHELF,
    "rating_periods": SHELF,
    "rating_directory": "*account:key *starts:date ?ends:date ?name:text ?reference:key ?meter:key "
    "disco:text tariff:text first_starts:date",
    "fca_accounts": ACCOUNTS,
    "fca_months": SHELF,
    "surcharge_accounts": ACCOUNTS,
    "surcharge_dues": SHELF,
    "surcharge_payments": SHELF,
    "surcharge_commands": SHELF,
    "surcharge_bills": "*account:key *period_start:date *revision:int bill_month:text disco:text cancelled:flag "
    "document:text",
    "surcharge_ledger": "*account:key *number:int date:date kind:text paisa:big reference:text postings:text "
    "?by:text ?why:text",
    "surcharge_events": "*partition:int *number:big account:key sequence:int type:text day:date ?period_start:date "
    "?revision:int ?data:text",
    "surcharge_totals": "*partition:int *name:key paisa:big",
    "gateway_keys": "*digest:key name:text role:text added_ms:big ?revoked_ms:big",
    "gateway_secrets": "*purpose:key secret:text",
    "gateway_receipts": "*account:key *payment_id:key consumer_number:text bank:text key_name:text auth_id:text "
    "paid_on:date paid_time:text paisa:big received_ms:big",
    "gateway_meter_events": "*account:key *at:time *meter:key *code:int",
}
APPEND_ONLY = ("surcharge_bills", "surcharge_ledger", "surcharge_events")


def upgrade() -> None:
    for name, columns in TABLES.items():
        op.create_table(name, *map(_column, columns.split()))
    serial = sa.Column("id", sa.BigInteger().with_variant(sa.Integer, "sqlite"), primary_key=True)
    columns = "day:date by_start:flag rank:big partition:int ?account:text value:bytes"
    op.create_table("spool", serial, *map(_column, columns.split()))
    op.create_index("spool_by_day", "spool", ["day"])
    op.create_index("set_aside_open", "set_aside", ["dismissed", "service"])
    is_held = sa.text("held IS NOT NULL")
    for name in ("rating_accounts", "fca_accounts", "surcharge_accounts"):
        op.create_index(f"{name}_by_wake", name, ["partition", "wake_on", "account"])
        op.create_index(f"{name}_held", name, ["account"], sqlite_where=is_held, postgresql_where=is_held)
    for column in ("reference", "meter"):
        op.create_index(f"rating_directory_by_{column}", "rating_directory", [column])
    op.create_index("gateway_receipts_by_day", "gateway_receipts", ["paid_on", "bank"])
    op.create_index("gateway_receipts_once", "gateway_receipts", ["consumer_number", "payment_id"], unique=True)
    _forbid_changes()


def _column(spelt: str) -> sa.Column[object]:
    name, kind = spelt.lstrip("*?").split(":")
    return sa.Column(name, TYPES[kind], primary_key=spelt[0] == "*", nullable=spelt[0] == "?", autoincrement=False)


def _forbid_changes() -> None:
    if op.get_bind().dialect.name == "sqlite":
        for name in APPEND_ONLY:
            for act in ("UPDATE", "DELETE"):
                refusal = f"SELECT RAISE(ABORT, '{name} is append-only')"
                op.execute(f"CREATE TRIGGER {name}_no_{act.lower()} BEFORE {act} ON {name} BEGIN {refusal}; END")
        return
    op.execute(
        "CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql "
        "AS $$ BEGIN RAISE EXCEPTION USING MESSAGE = TG_TABLE_NAME || ' is append-only'; END $$"
    )
    for name in APPEND_ONLY:
        op.execute(f"CREATE TRIGGER append_only BEFORE UPDATE OR DELETE ON {name} EXECUTE FUNCTION refuse_change()")

"""Supplementary bills, and console sessions that were signed out."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
BILLS, BILL_KEY = "surcharge_bills", ["account", "period_start", "supplement", "revision"]


def upgrade() -> None:
    _number_supplements()
    _watch_for_lost_messages()
    op.create_table(
        "gateway_sign_outs",
        sa.Column("session", KEY, primary_key=True),
        sa.Column("signed_out_ms", sa.BigInteger, nullable=False),
    )


def _number_supplements() -> None:
    """Several supplementary bills can share a day, so their number joins the key. An ordinary bill's is 0."""
    op.add_column("surcharge_events", sa.Column("supplement", sa.Integer))
    op.add_column(BILLS, sa.Column("supplement", sa.Integer, nullable=False, server_default="0"))
    if op.get_bind().dialect.name != "sqlite":
        op.drop_constraint(f"{BILLS}_pkey", BILLS)
        op.create_primary_key(f"{BILLS}_pkey", BILLS, BILL_KEY)
        return
    # SQLite changes a key only by copying the table, which drops its triggers.
    triggers = sa.text("SELECT sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = :name")
    guards = op.get_bind().scalars(triggers, {"name": BILLS}).all()
    op.rename_table(BILLS, "old_bills")
    op.create_table(
        BILLS,
        sa.Column("account", KEY, nullable=False),
        sa.Column("period_start", sa.Date, nullable=False),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("bill_month", sa.Text, nullable=False),
        sa.Column("disco", sa.Text, nullable=False),
        sa.Column("cancelled", sa.Boolean, nullable=False),
        sa.Column("document", sa.Text, nullable=False),
        sa.Column("supplement", sa.Integer, nullable=False, server_default="0"),
        sa.PrimaryKeyConstraint(*BILL_KEY),
    )
    op.execute(f"INSERT INTO {BILLS} SELECT * FROM old_bills")
    op.drop_table("old_bills")
    for guard in guards:
        op.execute(guard)


def _watch_for_lost_messages() -> None:
    op.add_column("lanes", sa.Column("anchor_offset", sa.BigInteger))
    op.add_column("lanes", sa.Column("anchor_digest", sa.Text))
    op.add_column("lanes", sa.Column("reread_through", sa.BigInteger))
    op.add_column("lanes", sa.Column("stopped", sa.Text))
    op.create_table(
        "relayed",
        sa.Column("topic", KEY, primary_key=True),
        sa.Column("partition", sa.Integer, primary_key=True),
        sa.Column("number", sa.BigInteger, nullable=False),
        sa.Column("kafka_offset", sa.BigInteger, nullable=False),
    )

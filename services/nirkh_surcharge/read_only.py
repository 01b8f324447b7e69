"""Open accounts for a view or the audit. They are copies, and nothing done to them is saved."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import partial

from sqlalchemy import Connection, select

from nirkh.runtime.store.document_cache import DocumentCache
from nirkh.runtime.store.documents import load
from nirkh.runtime.store.tables import lanes
from nirkh.runtime.store.tariff_cache import TariffCache
from nirkh_surcharge import tables
from nirkh_surcharge.books import entries_of
from nirkh_surcharge.receivable import Entries, Receivable, Records, settled_through
from nirkh_surcharge.state import Due, LedgerState, Receipt
from nirkh_surcharge.upgrade import upgrade

# A catalogue's version is its hash, so one cache serves every database.
_CATALOGUES = TariffCache()


def read_accounts(
    connection: Connection, accounts: Sequence[str], *, whole: bool, entries: Callable[[str], Entries] | None = None
) -> Iterator[tuple[Receivable, date]]:
    """Each with the last day whose surcharge has been posted. `whole` brings in what was archived."""
    records = Records(
        connection,
        DocumentCache(connection, tables.dues, Due),
        DocumentCache(connection, tables.payments, Receipt),
        entries or partial(entries_of, connection),
        partial(_CATALOGUES.get, connection),
    )
    columns = tables.accounts.c
    own_lane = (lanes.c.service == "surcharge") & (lanes.c.partition == columns.partition)
    query = select(columns.account, columns.state, columns.wake_on, lanes.c.today).join(lanes, own_lane)
    rows = connection.execute(query.where(columns.account.in_(accounts))).all()
    if whole:
        records.dues.prefetch_from(dict.fromkeys(accounts, ""))
        records.receipts.prefetch_from(dict.fromkeys(accounts, ""))
    for name, text, wake_on, today in rows:
        account = Receivable(name, load(LedgerState, text), records)
        posted_through = settled_through(today, wake_on)
        if not account.state.allocated:
            upgrade(account, posted_through)
        if whole:
            account.load_archive()
        yield account, posted_through

"""Say what a run on a copy of the books billed and held, before the copy is deleted."""

from collections.abc import Iterator, Mapping
from datetime import date
from itertools import islice

from sqlalchemy import Connection

from nirkh.model.bills import Bill
from nirkh.model.events import BILL_CORRECTED, BILL_ISSUED
from nirkh.runtime import pending_rows
from nirkh.runtime.holds import count_held, held_accounts
from nirkh.runtime.store import dead_letters
from nirkh.runtime.store.database import reading
from nirkh.runtime.system import System
from nirkh_cli.terminal import errors, output, table
from nirkh_surcharge.queries import count_bills
from nirkh_surcharge.views import events_after

_MOST_SHOWN = 1000


def report_dry_run(system: System, as_of: date, before: Mapping[int, int], started_ms: int) -> int:
    """Returns the exit status that the run would have had."""
    with reading(system.engine) as connection:
        _print_bills(list(islice(_bills_since(connection, before), _MOST_SHOWN)))
        for item in dead_letters.listed(connection, since_ms=started_ms, limit=_MOST_SHOWN):
            errors.print(str(item))
        for hold in held_accounts(connection, system.services, limit=_MOST_SHOWN):
            errors.print(f"account {hold.account} would be held: {hold.reason}")
        issued, corrected = count_bills(connection, before)
        set_aside = dead_letters.count(connection, since_ms=started_ms)
        held = count_held(connection, *system.services)
        later = pending_rows.waiting(connection)
    if max(issued + corrected, set_aside, held) > _MOST_SHOWN:
        errors.print(f"Only the first {_MOST_SHOWN:,} of each kind are shown.")
    errors.print(
        f"Up to {as_of}, a run would end with {issued:,} bills issued, {corrected:,} corrected, "
        f"{set_aside:,} set aside, {held:,} held."
        + (f" {later:,} messages would wait for a later day." if later else "")
    )
    errors.print("This was a dry run: nothing was stored.")
    return 1 if set_aside or held else 0


def _bills_since(connection: Connection, positions: Mapping[int, int]) -> Iterator[Bill]:
    while True:
        events, positions = events_after(connection, positions, _MOST_SHOWN)
        if not events:
            return
        for event in events:
            if event["type"] in (BILL_ISSUED, BILL_CORRECTED):
                yield Bill.model_validate(event["data"])


def _print_bills(bills: list[Bill]) -> None:
    rows = table(">Account", ">Month", ">Rev", ">Units", ">Current", ">Payable")
    for bill in bills:
        units = "cancelled" if bill.cancelled else f"{bill.kwh:,}" + (" est." if bill.estimated_kwh else "")
        money = f"{bill.current:,.2f}", f"{bill.payable:,}"
        rows.add_row(bill.account, bill.bill_month, str(bill.revision), units, *money)
    if bills:
        output.print(rows)

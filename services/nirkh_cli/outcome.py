"""Tell the user what came of a command's work, and what needs attention. Returns exit statuses."""

import shlex
from datetime import date
from pathlib import Path

from nirkh.catalogue.lookup import Catalogue
from nirkh.ingest import Layout
from nirkh.runtime.system import System
from nirkh_app import books, problems
from nirkh_app.billing_run import BillingRun, Files, bill_files
from nirkh_app.waiting import wait_until_idle
from nirkh_cli.terminal import Status, errors, output, table, units_of

_PROBLEMS_SHOWN = 20
_SHOWN_IN_A_DRY_RUN = 1000


def bill_and_report(
    system: System,
    files: Files,
    layout: Layout,
    as_of: date,
    catalogue: Catalogue | None,
    *,
    data: Path | None = None,
    wait: bool = True,
    dry_run: bool = False,
) -> int:
    with Status() as status:
        run = bill_files(system, files, layout, as_of, catalogue, wait=wait, status=status)
    if dry_run:
        return _report_dry_run(system, run, as_of)
    done = f"{run.issued:,} bills issued, {run.corrected:,} corrected" if wait else "sent"
    later = f" {run.left_for_later:,} messages wait for a later day." if run.left_for_later else ""
    errors.print(f"Up to {as_of}: {done}.{later}")
    # While the workers are still at it, an account may be held only because its record is next in the lane.
    return report(system, run.started_ms, data, holds=wait)


def finish(system: System, since_ms: int, data: Path | None) -> int:
    """For a command that submitted a few messages: wait for them, and report any that were refused."""
    with Status() as status:
        wait_until_idle(system, status)
    return report(system, since_ms, data, holds=False)


def report(system: System, since_ms: int, data: Path | None, *, holds: bool = True) -> int:
    """Print what was set aside since then, and the held accounts."""
    found = problems.page(system, limit=_PROBLEMS_SHOWN, since_ms=since_ms, holds=holds)
    if not (found.set_aside_count or found.held_count):
        return 0
    counts = _print_problems(found, "is held")
    where = f" --data {shlex.quote(str(data))}" if data else ""
    errors.print(f"{counts}. See them with: nirkh problems list{where}")
    return 1


def _report_dry_run(system: System, run: BillingRun, as_of: date) -> int:
    """Its bills and problems are listed now, because the copy that holds them is about to be deleted."""
    rows = table(">Account", ">Month", ">Rev", ">Units", ">Current", ">Payable")
    for bill in books.bills_after(system, run.positions_before, limit=_SHOWN_IN_A_DRY_RUN):
        money = f"{bill.current:,.2f}", f"{bill.payable:,}"
        rows.add_row(bill.account, bill.bill_month, str(bill.revision), units_of(bill), *money)
    if rows.row_count:
        output.print(rows)
    found = problems.page(system, limit=_SHOWN_IN_A_DRY_RUN, since_ms=run.started_ms)
    counts = _print_problems(found, "would be held")
    if max(run.issued + run.corrected, found.set_aside_count, found.held_count) > _SHOWN_IN_A_DRY_RUN:
        errors.print(f"Only the first {_SHOWN_IN_A_DRY_RUN:,} of each kind are shown.")
    done = f"{run.issued:,} bills issued, {run.corrected:,} corrected"
    later = f" {run.left_for_later:,} messages would wait for a later day." if run.left_for_later else ""
    errors.print(f"Up to {as_of}, a run would end with {done}, {counts}.{later}")
    errors.print("This was a dry run: nothing was stored.")
    return 1 if found.set_aside_count or found.held_count else 0


def _print_problems(found: problems.ProblemPage, is_held: str) -> str:
    """Returns their counts, in words."""
    for item in found.set_aside:
        errors.print(str(item))
    for hold in found.held:
        errors.print(f"account {hold.account} {is_held}: {hold.reason}")
    return f"{found.set_aside_count:,} set aside, {found.held_count:,} held"

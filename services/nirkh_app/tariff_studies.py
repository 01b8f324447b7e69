"""The regulator's calculations that work from stored usage or bills. They change nothing."""

from collections.abc import Iterator
from datetime import date

from nirkh.catalogue.determined_rates import DeterminedRates
from nirkh.catalogue.lookup import Catalogue, HeldOnDay
from nirkh.model.bills import Bill
from nirkh.regulator.subsidy import first_issues, subsidy_claim
from nirkh.regulator.what_if import RepricedAccount, compare
from nirkh.regulator.working import Working
from nirkh.runtime.store.database import reading
from nirkh.runtime.system import System
from nirkh_app import ShowProgress, no_progress
from nirkh_rating.rerating import rated_under
from nirkh_rating.stored_accounts import account_pages, stored_accounts
from nirkh_surcharge.queries import bill_documents


def what_if(
    system: System,
    proposal: Catalogue,
    *,
    on: date | None = None,
    first_month: str | None = None,
    last_month: str | None = None,
    status: ShowProgress = no_progress,
) -> Working:
    """Price the stored usage under the catalogue in force and under the proposal; with `on`, at that day's rates."""
    catalogues = [HeldOnDay(each, on) if on else each for each in (system.catalogue(), proposal)]
    today = system.clock().today

    def is_wanted(month: str) -> bool:
        return (first_month or month) <= month <= (last_month or month)

    def priced_both_ways() -> Iterator[RepricedAccount]:
        for page in account_pages(connection):
            status(f"Pricing account {page[0]}")
            for stored in stored_accounts(connection, page):
                ways = rated_under(connection, stored, today, *catalogues)
                wanted = ([priced for priced in way if is_wanted(priced.period.bill_month)] for way in ways)
                yield RepricedAccount(stored.account, *wanted)

    with reading(system.engine) as connection:
        return compare(priced_both_ways(), *catalogues)


def subsidy(system: System, disco: str, month: str, rates: DeterminedRates) -> Working:
    def bills(*, all_revisions: bool) -> Iterator[Bill]:
        for document in bill_documents(connection, month=month, disco=disco, all_revisions=all_revisions):
            yield Bill.model_validate_json(document)

    with reading(system.engine) as connection:
        first = first_issues(lambda: bills(all_revisions=True))
        latest = bills(all_revisions=False)
        return subsidy_claim(disco=disco, month=month, latest=latest, first_issued=first, rates=rates)

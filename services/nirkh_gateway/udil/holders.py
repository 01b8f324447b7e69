"""Find whose meter a row is from, on the row's day."""

from collections.abc import Collection
from datetime import date, time
from typing import NamedTuple

from sqlalchemy import Connection

from nirkh.metering.timeline import Timeline
from nirkh.model.errors import Refusal
from nirkh.runtime.views import DirectoryEntry, RatingViews
from nirkh_gateway.udil.rows import UdilRow


class Holder(NamedTuple):
    """An account that `joins` takes the meter over that day, so the month that the row closes is not its own."""

    account: str
    meter: str
    joins: bool = False


class MeterHolders:
    def __init__(self, connection: Connection, rating: RatingViews, meters: Collection[str]) -> None:
        self._connection = connection
        self._rating = rating
        self._listings: dict[str | None, list[DirectoryEntry]] = {}
        self._supply_ends: dict[str, list[date]] = {}
        for listing in rating.listings(connection, "meter", meters):
            self._listings.setdefault(listing.meter, []).append(listing)

    def of_event(self, row: UdilRow) -> Holder:
        meter, leaving, holding = self._find(row)
        return Holder(holding or leaving or "", meter)

    def of_reading(self, row: UdilRow) -> list[Holder]:
        meter, leaving, holding = self._find(row)
        if not leaving:
            return [Holder(holding or "", meter)]
        closes = row.at.date() in self._closures(leaving)
        # One reading must end the old account's use and begin the next one's; the day's profile would blur which.
        within_the_day = row.table == "load_profile_data" and row.at.time() != time.min
        if (closes or holding) and within_the_day:
            return []
        # A meter that is moved goes on counting for its old account until it is reset.
        if holding and (closes or row.table == "monthly_billing_data"):
            return [Holder(leaving, meter), Holder(holding, meter, joins=True)]
        return [Holder(leaving, meter)]

    def _find(self, row: UdilRow) -> tuple[str, str | None, str | None]:
        """The meter as its account names it, the account that gives it up that day, and the one that has it."""
        day = row.at.date()
        for meter in row.meters:
            spans = [span for span in self._listings.get(meter, ()) if span.starts <= day <= (span.ends or date.max)]
            holding = {span.account for span in spans if span.ends != day}
            leaving = {span.account for span in spans} - holding
            if len(holding) > 1 or len(leaving) > 1:
                raise Refusal(
                    f"Meter {meter} is on accounts {', '.join(sorted(holding | leaving)[:5])} on {day}; "
                    "correct the meter or the dates of all but one"
                )
            if spans:
                return meter, next(iter(leaving), None), next(iter(holding), None)
        known = [span.account for meter in row.meters for span in self._listings.get(meter, ())]
        advice = f"check the dates of account {known[0]}, or " if known else ""
        raise Refusal(
            f"No account has meter {' or '.join(dict.fromkeys(row.meters))} on {day}; "
            f"{advice}send an account record with this meter, and then the row again"
        )

    def _closures(self, account: str) -> list[date]:
        """A query for each account, so it is asked only about meters that change hands."""
        if account not in self._supply_ends:
            profile = self._rating.profile(self._connection, account)
            self._supply_ends[account] = [span.end for span in Timeline(profile.terms).supply] if profile else []
        return self._supply_ends[account]

"""Rate an account's stored readings from its start under any catalogue. Nothing is written."""

from datetime import date

from sqlalchemy import Connection

from nirkh.billing.pricing import Priced
from nirkh.catalogue.lookup import Catalogue
from nirkh_rating.closing import Closing
from nirkh_rating.state import RatingState
from nirkh_rating.stored_accounts import StoredAccount, documents_on
from nirkh_rating.stored_readings import StoredReadings

_INPUTS = ("terms", "history", "interval_days", "read_between", "withdrawals")


def rated_under(
    connection: Connection, held: StoredAccount, today: date | None, *catalogues: Catalogue
) -> list[list[Priced]]:
    """The readings are metered again too, since a catalogue can move the peak hours."""
    documents = documents_on(connection)
    found = []
    for catalogue in catalogues:
        state = RatingState(**{name: getattr(held.state, name) for name in _INPUTS})
        rated = Closing(StoredReadings(held.account, state, documents), catalogue, today).run().rated
        found.append(rated.periods if rated else [])
    return found

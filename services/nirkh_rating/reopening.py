"""What else a changed register reading puts in doubt, and when it may not be changed."""

from datetime import datetime
from itertools import pairwise

from nirkh.model.errors import Refusal
from nirkh_rating.state import ClosedPeriod
from nirkh_rating.stored_readings import StoredReadings


def judge_earlier_again(readings: StoredReadings, at: datetime, why: str) -> None:
    """A reading is judged by the two after it, so the two before this one may now be judged otherwise."""
    earlier = [reading.at for reading in readings.registers(datetime.min) if reading.at < at]
    if earlier:
        readings.state.note_change(why, reading=earlier[-2:][0])


def refuse_at_limit(readings: StoredReadings, at: datetime) -> None:
    """Between a bill that stands as issued and one that does not, another value would lose or double units."""
    pending = readings.state.rework

    def stands(closed: ClosedPeriod) -> bool:
        return closed.barred or bool(pending and closed.billed and pending.bars_period(closed.period))

    for one, then in pairwise(readings.shelves.periods.between(readings.account).values()):
        closing_read = then.before.position.read_through if then.before else None
        if closing_read == at and stands(one) != stands(then):
            month = (one if stands(one) else then).period.bill_month
            raise Refusal(
                f"The reading at {at} cannot be changed: the bill for {month} rests on it, and stands as issued, "
                "being beyond the back-billing limit"
            )

"""An operator's acts that move the last day to pay: a late delivery, or an extension."""

from collections.abc import Sequence

from nirkh.model.errors import Refusal
from nirkh.model.events import DUE_DATE_MOVED, DueDateMoved
from nirkh.model.inputs import ExtendDueDate, RecordDelivery
from nirkh_surcharge.late_surcharge import AccountLedger
from nirkh_surcharge.state import Due


def move(standing: AccountLedger, command: RecordDelivery | ExtendDueDate) -> None:
    standing.load_archive()
    dues = [due for due in standing.state.dues if any(share.bill_month == command.bill_month for share in due.shares)]
    if not dues:
        raise Refusal(f"The account has no bill for {command.bill_month}")
    moved = _extend(dues, command) if isinstance(command, ExtendDueDate) else _deliver(standing, dues, command)
    for due in moved:
        terms = standing.terms(due)
        last_day = standing.last_day(due)
        payable = terms.payable(due.asked + due.earlier_changes + due.own_changes)
        event = DueDateMoved(
            account=command.account,
            bill_id=standing.bill_of(due),
            last_day_to_pay=last_day,
            late_steps=terms.shown_steps(payable=payable, base=due.base, last_day=last_day),
            by=command.by,
            why=command.why,
        )
        standing.books.emit(standing.slot, DUE_DATE_MOVED, event, due.period_end)


def _extend(dues: Sequence[Due], command: ExtendDueDate) -> list[Due]:
    latest = _latest(dues)
    extended = [due for due in latest if due.due_date < command.due_date]
    if not extended:
        raise Refusal(f"The bill is due on {latest[-1].due_date}, so {command.due_date} is no extension")
    for due in extended:
        due.due_date = command.due_date
    return extended


def _deliver(standing: AccountLedger, dues: Sequence[Due], command: RecordDelivery) -> list[Due]:
    day = command.delivered_on
    issued = [due for due in dues if due.issued_on <= day]
    if not issued:
        raise Refusal(f"The bill cannot have been delivered on {day}, before it was issued on {dues[0].issued_on}")
    if day > (today := max(standing.today, dues[-1].issued_on)):
        raise Refusal(f"The bill cannot have been delivered on {day}: billing has only reached {today}")
    delivered = _latest(issued)
    for due in delivered:
        due.delivered_on = day
    return delivered


def _latest(dues: Sequence[Due]) -> list[Due]:
    """Those of a month's latest bill, and of any that went out with it."""
    last = dues[-1]
    return [due for due in dues if due.issued_on == last.issued_on or _bills(due) & _bills(last)]


def _bills(due: Due) -> set[object]:
    return {(share.start, due.supplement) for share in due.shares}

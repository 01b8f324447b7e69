"""An operator's acts that move the last day to pay: a late delivery, or an extension."""

from nirkh.billing.issuing import bill_id
from nirkh.errors import Refusal
from nirkh.events import DUE_DATE_MOVED, DueDateMoved
from nirkh.inputs import ExtendDueDate, RecordDelivery
from nirkh_surcharge.standing import Standing, last_day_of


def move(standing: Standing, command: RecordDelivery | ExtendDueDate) -> None:
    standing.recall()
    dues = [due for due in standing.state.dues if due.bill_month == command.bill_month and not due.cancelled]
    if not dues:
        raise Refusal(f"The account has no bill for {command.bill_month}")
    due = dues[-1]
    if isinstance(command, ExtendDueDate):
        if command.due_date <= due.due_date:
            raise Refusal(f"The bill is due on {due.due_date}, so {command.due_date} is no extension")
        due.due_date = command.due_date
    else:
        if command.delivered_on < due.period_end:
            raise Refusal(f"The bill cannot have been delivered before its period ended on {due.period_end}")
        due.delivered_on = command.delivered_on
    terms = standing.terms(due)
    last_day = last_day_of(due, terms)
    moved = DueDateMoved(
        account=command.account,
        bill_id=bill_id(command.account, due.period_start, due.supplement),
        last_day_to_pay=last_day,
        late_steps=terms.shown_steps(
            payable=terms.payable(due.asked + due.earlier_changes + due.own_changes), base=due.base, last_day=last_day
        ),
        by=command.by,
        why=command.why,
    )
    standing.books.emit(standing.slot, DUE_DATE_MOVED, moved, due.period_end)

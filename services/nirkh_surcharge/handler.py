"""The surcharge handler: complete charges, payments and commands in, bill events out."""

from collections.abc import Sequence
from dataclasses import dataclass
from shlex import quote
from typing import Annotated

from pydantic import Field, TypeAdapter

from nirkh.model.errors import Refusal
from nirkh.model.fields import Record
from nirkh.model.inputs import LedgerCommand, Payment, PayOutCredit, ReversePayment
from nirkh.runtime.messages import AccountOpened, Adjusted, Passing, reader
from nirkh.runtime.service import Outcome, Service, Work
from nirkh.runtime.store.account_states import AccountRow
from nirkh.runtime.store.lane import ADJUSTED, BILLS
from nirkh_surcharge import cash, deadlines, tables
from nirkh_surcharge.books import Books
from nirkh_surcharge.invoicing import invoice
from nirkh_surcharge.late_surcharge import AccountLedger
from nirkh_surcharge.state import Due, LedgerState, Receipt


@dataclass(slots=True)
class StoredCommand:
    """A refused one is kept too: the same command, delivered again later, must not then be obeyed."""

    command: Annotated[LedgerCommand, Field(discriminator="type")]
    refused: str | None = None


class Surcharge(Service[LedgerState]):
    name = "surcharge"
    reads = ADJUSTED
    writes = BILLS
    table = tables.accounts

    def __init__(self, work: Work) -> None:
        super().__init__(work, LedgerState)
        self._books = Books(work)
        self._dues = work.documents(tables.dues, Due)
        self._receipts = work.documents(tables.payments, Receipt)
        self._commands = work.documents(tables.commands, StoredCommand)

    @staticmethod
    def reader() -> TypeAdapter[Record]:
        return reader(Adjusted, Passing)

    def prefetch(self, messages: Sequence[Adjusted | Passing]) -> None:
        self._receipts.prefetch((m.account, m.payment_id) for m in messages if isinstance(m, Payment))

    def handle(self, slot: AccountRow[LedgerState], message: Adjusted | Passing) -> Outcome:
        standing = self._standing(slot)
        outcome = Outcome.APPLIED
        if isinstance(message, Adjusted):
            invoice(standing, message)
        elif isinstance(message, Payment):
            outcome = cash.pay(standing, message)
        elif isinstance(message, AccountOpened):
            cash.open_account(standing, message)
        else:
            outcome = self._obey(standing, message)
        self._settle(standing)
        return outcome

    def _obey(self, standing: AccountLedger, command: LedgerCommand) -> Outcome:
        if held := self._commands.get(command.account, command.command_id):
            if held.command.model_dump(exclude={"origin"}) != command.model_dump(exclude={"origin"}):
                return self.work.set_aside(command, f"command_id {command.command_id} was used for another command")
            return self.work.set_aside(command, held.refused) if held.refused else Outcome.DUPLICATE
        stored = StoredCommand(command)
        self._commands.put(command.account, command.command_id, stored)
        try:
            if isinstance(command, ReversePayment):
                cash.reverse(standing, command)
            elif isinstance(command, PayOutCredit):
                cash.pay_out(standing, command)
            else:
                deadlines.move(standing, command)
        except Refusal as refusal:
            stored.refused = str(refusal)
            return self.work.set_aside(command, stored.refused)
        return Outcome.APPLIED

    def wake(self, slot: AccountRow[LedgerState]) -> None:
        self._settle(self._standing(slot))

    def _standing(self, slot: AccountRow[LedgerState]) -> AccountLedger:
        return AccountLedger(slot, self.work, self._books, self._dues, self._receipts)

    def _settle(self, standing: AccountLedger) -> None:
        standing.settle()
        standing.slot.held = _hold(standing) if standing.state.waiting else None

    def flush(self) -> None:
        super().flush()
        self._books.flush()


def _hold(standing: AccountLedger) -> str:
    first, *others = (payment.payment_id for payment in standing.state.waiting)
    bounce = f"nirkh record bounce {quote(standing.account)} --payment {quote(first)} --by WHO --why TEXT"
    more = f" ({len(others)} more after it)" if others else ""
    return (
        "Payments have come, but not the account record. "
        f"Send the account's row, or withdraw a stray payment with `{bounce}`{more}"
    )

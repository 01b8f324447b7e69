"""Record an operator's act on an account: a delivery, an extension, a bounce, a payout or a withdrawal."""

from collections.abc import Mapping
from uuid import uuid4

from pydantic import ValidationError

from nirkh.model.errors import Refusal, explain
from nirkh.model.inputs import Input, ReversePayment, WithdrawReading, input_reader
from nirkh.runtime import intake
from nirkh.runtime.store.database import now_ms, reading
from nirkh.runtime.system import System
from nirkh_surcharge.queries import ledger_state


def read_act(fields: Mapping[str, object], reference: str | None = None) -> Input:
    """An act with the `reference` of an earlier one does nothing."""
    try:
        return input_reader().validate_python({**fields, "command_id": reference or uuid4().hex})
    except ValidationError as error:
        raise Refusal(explain(error, skip=1)) from None


def record(system: System, act: Input) -> int:
    """Returns the time, in milliseconds, after which the act is set aside if a service refuses it."""
    # A stray payment or reading may be all that there is of a mistyped account.
    if not isinstance(act, ReversePayment | WithdrawReading):
        with reading(system.engine) as connection:
            ledger_state(connection, act.account)
    started_ms = now_ms()
    system.submit([act])
    if isinstance(act, WithdrawReading):
        with system.engine.begin() as connection:
            intake.tick_again(connection)
    return started_ms

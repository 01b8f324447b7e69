"""What every route works with."""

import os
import threading
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property
from pkgutil import resolve_name
from typing import Annotated

from fastapi import Depends, HTTPException, Request
from pydantic import TypeAdapter, ValidationError
from sqlalchemy import Connection

from nirkh.model.days import PAKISTAN
from nirkh.model.errors import Refusal
from nirkh.model.fields import Identifier
from nirkh.runtime.intake import read_clock
from nirkh.runtime.monitoring.metrics import Metrics
from nirkh.runtime.retry import RowReader
from nirkh.runtime.service import Work
from nirkh.runtime.store.database import reading
from nirkh.runtime.store.lane import INTAKE, Lane, partition_of
from nirkh.runtime.system import System
from nirkh.runtime.views import Views
from nirkh_gateway import keys
from nirkh_gateway.operations import Operations
from nirkh_gateway.signing import Signatures
from nirkh_gateway.udil import PeakRate

_IDENTIFIER = TypeAdapter[str](Identifier)


def part_payments_setting() -> bool:
    try:
        return TypeAdapter(bool).validate_python(os.environ.get("NIRKH_ONEBILL_PART_PAYMENTS") or False)
    except ValidationError:
        raise Refusal("NIRKH_ONEBILL_PART_PAYMENTS must be true or false") from None


@dataclass
class Gateway:
    system: System
    views: Views
    metrics: Metrics
    read_row: RowReader
    as_of: date | None = None
    peak_rate: PeakRate = "t1"
    # With 0 it sends no ticks, and the day is whichever was last ticked by other means.
    tick_seconds: int = 300
    # Set when something has been submitted, so that it is moved on at once.
    submitted: threading.Event = field(default_factory=threading.Event)
    # Tell banks that part and excess payments are allowed. They are taken either way.
    part_payments: bool = field(default_factory=part_payments_setting)
    # The first release had no such argument, so a caller that leaves it out still gets a working console.
    operations: Operations = field(default_factory=lambda: resolve_name("nirkh_app.wiring:operations")())

    @cached_property
    def signatures(self) -> Signatures:
        return Signatures(self.system.engine)

    def live_key(self, digest: str) -> keys.Key | None:
        with reading(self.system.engine) as connection:
            return keys.live_key(connection, digest)

    def today(self, connection: Connection | None = None) -> date:
        return self._not_before((read_clock(connection) if connection else self.system.clock()).today)

    def _not_before(self, reached: date | None) -> date:
        """Today is never before the day that billing has reached."""
        ticked_by_others = None if self.tick_seconds else reached
        own = self.as_of or ticked_by_others or datetime.now(PAKISTAN).date()
        return max(own, reached or own)

    def looking_at(self, connection: Connection, account: str) -> Work:
        """A service's usual surroundings, for a view to read through. It is never flushed."""
        clock = read_clock(connection)
        lane = Lane(INTAKE, partition_of(account, clock.partitions), clock.catalogue)
        lane.today = self._not_before(clock.today)
        return Work(connection, lane, None, self.system.tariffs)


def as_identifier(text: object) -> str | None:
    try:
        return _IDENTIFIER.validate_python(text)
    except ValidationError:
        return None


async def _gateway(request: Request) -> Gateway:
    gateway: Gateway = request.app.state.gateway
    return gateway


async def _account(account: str) -> str:
    if checked := as_identifier(account):
        return checked
    raise HTTPException(404, "That cannot be an account's id")


Context = Annotated[Gateway, Depends(_gateway)]
AccountId = Annotated[str, Depends(_account)]

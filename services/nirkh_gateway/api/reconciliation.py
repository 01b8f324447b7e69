"""A day's receipts, for a bank to hold against its own records."""

import csv
from collections.abc import Iterator
from contextlib import ExitStack
from tempfile import SpooledTemporaryFile
from typing import IO, Annotated

from fastapi import APIRouter, Query, Response
from fastapi.responses import StreamingResponse

from nirkh.model.fields import Day, Identifier
from nirkh.model.text import inert
from nirkh.runtime.store.database import reading
from nirkh_gateway import receipts
from nirkh_gateway.api.access import BANK, answers
from nirkh_gateway.context import Context
from nirkh_gateway.keys import Key

router = APIRouter(prefix="/v1", tags=["Banks"], responses=answers())
_IN_MEMORY = 2**20


@router.get("/receipts", response_class=Response, responses={200: {"content": {"text/csv": {}}}})
def get_receipts(
    key: Annotated[Key, BANK],
    gateway: Context,
    day: Annotated[Day, Query(description="The payments' tran_date, or the day they came if that is earlier.")],
    bank: Annotated[Identifier | None, Query(description="A bank_mnemonic.")] = None,
) -> Response:
    """1BILL payments as CSV. A bank key gets those made under its name, and an operator key gets all."""
    # A day may hold millions. They are written out first, so that an outage gives 503 and not half a file.
    with ExitStack() as on_failure, reading(gateway.system.engine) as connection:
        file = on_failure.enter_context(SpooledTemporaryFile(_IN_MEMORY, "w+", encoding="utf-8", newline=""))
        rows = receipts.of_day(connection, day, bank=bank, key=key.name if key.role == "bank" else None)
        writer = csv.writer(file)
        writer.writerow(receipts.EXPORTED)
        writer.writerows([inert(cell) for cell in row] for row in rows)
        on_failure.pop_all()
    attachment = {"Content-Disposition": f'attachment; filename="receipts-{day}.csv"'}
    return StreamingResponse(_in_pieces(file), media_type="text/csv", headers=attachment)


def _in_pieces(file: IO[str]) -> Iterator[str]:
    with file:
        file.seek(0)
        while piece := file.read(_IN_MEMORY):
            yield piece

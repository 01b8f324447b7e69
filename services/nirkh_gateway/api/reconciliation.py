"""A day's receipts, for a bank to hold against its own records."""

import csv
import io
from typing import Annotated

from fastapi import APIRouter, Query, Response

from nirkh.fields import Day, Identifier
from nirkh.runtime.store import reading
from nirkh.spreadsheet import inert
from nirkh_gateway import receipts
from nirkh_gateway.api.access import BANK, answers
from nirkh_gateway.context import Context
from nirkh_gateway.keys import Key

router = APIRouter(prefix="/v1", tags=["Banks"], responses=answers())


@router.get("/receipts", response_class=Response, responses={200: {"content": {"text/csv": {}}}})
def get_receipts(
    key: Annotated[Key, BANK],
    gateway: Context,
    day: Annotated[Day, Query(description="The payments' tran_date.")],
    bank: Annotated[Identifier | None, Query(description="A bank_mnemonic.")] = None,
) -> Response:
    """1BILL payments as CSV. A bank key gets those made under its name, and an operator key gets all."""
    text = io.StringIO()
    with reading(gateway.system.engine) as connection:
        rows = receipts.of_day(connection, day, bank=bank, key=key.name if key.role == "bank" else None)
        csv.writer(text).writerows([receipts.EXPORTED, *([inert(cell) for cell in row] for row in rows)])
    attachment = {"Content-Disposition": f'attachment; filename="receipts-{day}.csv"'}
    return Response(text.getvalue(), media_type="text/csv", headers=attachment)

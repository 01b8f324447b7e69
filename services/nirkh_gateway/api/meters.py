"""Accounts, history and readings in."""

import time
from typing import Any

from fastapi import APIRouter, HTTPException, Response

from nirkh.model.errors import Refusal
from nirkh.model.inputs import Account, History, Input, Intervals, Register
from nirkh.runtime.store.database import reading
from nirkh_gateway import udil
from nirkh_gateway.api.access import METER, OPERATOR
from nirkh_gateway.api.batches import RECEIPTS, Batch, Receipt, bounded, receipt, rows_of, submit_rows, takes
from nirkh_gateway.context import Context, Gateway
from nirkh_gateway.limits import MOST_ROWS

router = APIRouter(prefix="/v1", tags=["Meters"], responses=RECEIPTS)
_LISTING_SECONDS = 3
_ENVELOPE = {
    "type": "object",
    "required": ["data"],
    "properties": {
        "status": {"enum": [1, "1"]},
        "transactionid": {"type": "string"},
        "data": {"type": "array", "maxItems": MOST_ROWS, "items": {"type": "object"}},
    },
}


def _fields(row: object) -> dict[str, Any]:
    if not isinstance(row, dict):
        raise Refusal("A row must be a JSON object")
    return row


@router.post("/accounts", dependencies=[OPERATOR], openapi_extra=takes(rows_of("Account", "History")))
def post_accounts(gateway: Context, batch: Batch, response: Response) -> Receipt:
    """Open, change, correct or close accounts, and load their history. Needs an operator key."""
    rows = bounded(batch)
    catalogue = gateway.system.catalogue()

    def read(row: object) -> Input:
        if "months" in (fields := _fields(row)):
            return History.model_validate(fields)
        account = Account.model_validate(fields)
        catalogue.require_known(account.disco, account.tariff, account.underlying_tariff)
        return account

    messages, refused = submit_rows(gateway, rows, read)
    _await_listing(gateway, {message.account for message in messages if isinstance(message, Account)})
    return receipt(response, len(rows), refused)


def _await_listing(gateway: Gateway, accounts: set[str]) -> None:
    """A moment's wait, so that a caller's next request usually finds its new accounts and their meters."""
    deadline = time.monotonic() + _LISTING_SECONDS
    while accounts and time.monotonic() < deadline:
        time.sleep(0.02)
        with reading(gateway.system.engine) as connection:
            accounts -= {found.account for found in gateway.views.rating.listings(connection, "account", accounts)}


@router.post("/readings", dependencies=[METER], openapi_extra=takes(rows_of("Intervals", "Register")))
def post_readings(gateway: Context, batch: Batch, response: Response) -> Receipt:
    """Blocks of intervals and register readings, in any order. Needs a meter or operator key."""

    def read(row: object) -> Input:
        fields = _fields(row)
        return (Intervals if fields.keys() & {"start", "wh"} else Register).model_validate(fields)

    rows = bounded(batch)
    return receipt(response, len(rows), submit_rows(gateway, rows, read)[1])


@router.post("/udil/{table}", dependencies=[METER], openapi_extra=takes(_ENVELOPE))
def post_udil(table: udil.TableName, gateway: Context, batch: Batch, response: Response) -> Receipt:
    """Rows of one UDIL table, in UDIL's JSON envelope. Needs a meter or operator key."""
    envelope = {name.strip().lower(): value for name, value in batch.items()} if isinstance(batch, dict) else {}
    if "data" not in envelope or str(envelope.get("status", 1)).strip() != "1":
        raise HTTPException(400, 'Send UDIL\'s envelope: {"status": 1, "data": [rows]}')
    rows = bounded(envelope["data"])
    rating = gateway.views.rating
    partitions = gateway.system.partitions
    with gateway.system.engine.begin() as connection:
        refused = udil.take(connection, table, rows, rating=rating, partitions=partitions, peak_rate=gateway.peak_rate)
    gateway.submitted.set()
    return receipt(response, len(rows), refused)

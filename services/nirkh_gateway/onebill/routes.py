"""The two 1BILL calls. Whatever happens, the bank gets HTTP 200 and a code."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Depends, Request
from fastapi.security import APIKeyHeader
from pydantic import BaseModel, ValidationError
from sqlalchemy.exc import SQLAlchemyError
from starlette.exceptions import HTTPException

from nirkh_gateway import keys
from nirkh_gateway.api.batches import json_body, takes
from nirkh_gateway.context import Context, Gateway
from nirkh_gateway.limits import COUNTED_AS
from nirkh_gateway.onebill import counter
from nirkh_gateway.onebill.messages import BillPayment, Inquiry, InquiryAnswer, PaymentAnswer

A = TypeVar("A", InquiryAnswer, PaymentAnswer)
R = TypeVar("R", bound=BaseModel)
router = APIRouter(prefix="/api/1.0/Payments", tags=["Banks"])
log = logging.getLogger(__name__)
_username = APIKeyHeader(name="username", scheme_name="1BILL username", auto_error=False)
_password = APIKeyHeader(name="password", scheme_name="1BILL password", auto_error=False)


@dataclass(repr=False)
class _Call:
    request: Request
    gateway: Gateway
    username: str | None
    password: str | None
    body: Any

    def answer(self, asked: type[R], answered: type[A], act: Callable[[R, str], A], *, on_error: str) -> A:
        try:
            key = self.gateway.live_key(keys.digest_of(self.password or ""))
            if key is None or (key.role, key.name) != ("bank", self.username):
                return answered(response_Code=counter.BAD_DATA)
            try:
                request = asked.model_validate(self.body)
            except ValidationError:
                return answered(response_Code=counter.BAD_DATA)
            return act(request, key.name)
        except SQLAlchemyError as error:
            log.warning("A bank's call met an outage", extra={"cause": str(getattr(error, "orig", error))})
            self.request.scope[COUNTED_AS] = 503
            return answered(response_Code=counter.OUTAGE)
        except Exception:
            log.exception("A bank's call failed")
            self.request.scope[COUNTED_AS] = 500
            return answered(response_Code=on_error)


async def _call(
    request: Request,
    gateway: Context,
    username: Annotated[str | None, Depends(_username)],
    password: Annotated[str | None, Depends(_password)],
) -> _Call:
    try:
        body = await json_body(request)
    except HTTPException:
        body = None
    return _Call(request, gateway, username, password, body)


Call = Annotated[_Call, Depends(_call)]


@router.post("/BillInquiry", openapi_extra=takes(Inquiry.model_json_schema()))
def bill_inquiry(call: Call, gateway: Context) -> InquiryAnswer:
    """What a consumer owes now. `username` and `password` are a bank key's name and secret."""
    return call.answer(Inquiry, InquiryAnswer, lambda request, _: counter.inquire(gateway, request), on_error="03")


@router.post("/BillPayment", openapi_extra=takes(BillPayment.model_json_schema()))
def bill_payment(call: Call, gateway: Context) -> PaymentAnswer:
    """Post a payment, once. `username` and `password` are a bank key's name and secret."""
    return call.answer(BillPayment, PaymentAnswer, partial(counter.pay, gateway), on_error="02")

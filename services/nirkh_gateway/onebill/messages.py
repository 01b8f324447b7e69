"""1BILL's requests and answers. Every value is a string, and amounts are in paisa."""

from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints, model_validator

from nirkh.model.fields import FIRST_YEAR, LAST_YEAR, Identifier


def _is_a(form: str) -> AfterValidator:
    def check(text: str) -> str:
        year = datetime.strptime(text, form).year
        if "%Y" in form and not FIRST_YEAR <= year <= LAST_YEAR:
            raise ValueError("the year is out of range")
        return text

    return AfterValidator(check)


def _digits(count: str) -> StringConstraints:
    return StringConstraints(strip_whitespace=True, pattern=f"^[0-9]{{{count}}}$")


class Inquiry(BaseModel):
    """Keys may be in any letter case. `reserved` can hold a payer's identity, so it is never read."""

    model_config = ConfigDict(extra="ignore", hide_input_in_errors=True)

    consumer_number: Identifier
    bank_mnemonic: Annotated[Identifier, AfterValidator(str.upper)]

    @model_validator(mode="before")
    @classmethod
    def _in_any_case(cls, fields: object) -> object:
        return {name.strip().lower(): value for name, value in fields.items()} if isinstance(fields, dict) else fields


class BillPayment(Inquiry):
    tran_auth_id: Annotated[str, StringConstraints(strip_whitespace=True, pattern="^[0-9A-Za-z]{6}$")]
    transaction_amount: Annotated[str, _digits("12"), Field(description="Paisa: Rs 120 is 000000012000.")]
    tran_date: Annotated[str, _digits("8"), _is_a("%Y%m%d")]
    tran_time: Annotated[str, _digits("6"), _is_a("%H%M%S")]

    @property
    def paid_on(self) -> date:
        return datetime.strptime(self.tran_date, "%Y%m%d").date()

    @property
    def payment_id(self) -> str:
        """Within an account, this is 1BILL's duplicate key."""
        return f"1bill-{self.tran_date}-{self.tran_time}-{self.tran_auth_id}"


class InquiryAnswer(BaseModel):
    response_Code: str = Field(description="00 found, 01 no such consumer, 03 error, 04 bad data or key, 05 outage.")
    consumer_Detail: str = ""
    bill_status: str = ""
    due_date: str = ""
    amount_within_dueDate: str = ""
    amount_after_dueDate: str = ""
    billing_month: str = ""
    date_paid: str = ""
    amount_paid: str = ""
    tran_auth_Id: str = ""
    reserved: str = ""


class PaymentAnswer(BaseModel):
    response_Code: str = Field(
        description="00 posted, 01 no such consumer, 02 error, 03 duplicate, 04 bad data or key, 05 outage, 06 paid."
    )
    Identification_parameter: str = ""
    reserved: str = ""


def signed_paisa(amount: Decimal) -> str:
    return f"{int(amount * 100):+014}"

"""The columns of each kind of file, and what each holds."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import Enum, auto
from typing import Literal, get_args, get_origin

from pydantic import BaseModel

from nirkh.ingest.layout import Kind
from nirkh.model.inputs import Account, Payment, Register


class Holds(Enum):
    ID = auto()
    TEXT = auto()
    CHOICE = auto()
    FLAG = auto()
    WHOLE = auto()
    QUANTITY = auto()
    RUPEES = auto()
    DAY = auto()
    MOMENT = auto()
    MONTH = auto()


NUMBERS = (Holds.WHOLE, Holds.QUANTITY, Holds.RUPEES)
DATES = (Holds.DAY, Holds.MOMENT, Holds.MONTH)
IDS = ("account", "payment_id", "reference", "meter")
CHANNELS = {"kwh": "wh", "export_kwh": "export_wh", "kvarh": "varh"}
# Columns of a foreign export that are folded into ours: the time of day, and gross generation to net against kwh.
TIME, GENERATION = "time", "generation"
# The column that says whether a row holds import or export.
TYPE = "type"

_BY_NAME = dict.fromkeys(IDS, Holds.ID) | dict.fromkeys(("amount", "meter_rent", "opening_balance"), Holds.RUPEES)
_BY_TYPE = {bool: Holds.FLAG, int: Holds.WHOLE, Decimal: Holds.QUANTITY, date: Holds.DAY, datetime: Holds.MOMENT}


@dataclass(frozen=True, eq=False)
class Form:
    kind: Kind
    columns: Mapping[str, Holds]
    required: tuple[str, ...]
    one_of: tuple[str, ...] = ()
    clock: str | None = None


def _holds(annotation: object) -> Holds:
    if get_origin(annotation) is Literal:
        return Holds.CHOICE
    if parts := get_args(annotation):
        return _holds(parts[0])
    return _BY_TYPE.get(annotation, Holds.TEXT) if isinstance(annotation, type) else Holds.TEXT


def _form_of(kind: Kind, model: type[BaseModel], *, one_of: tuple[str, ...] = (), clock: str | None = None) -> Form:
    fields = {name: field for name, field in model.model_fields.items() if name not in ("type", "origin")}
    columns = {name: _BY_NAME.get(name) or _holds(field.annotation) for name, field in fields.items()}
    return Form(kind, columns, tuple(name for name, field in fields.items() if field.is_required()), one_of, clock)


ACCOUNTS = _form_of("accounts", Account)
PAYMENTS = _form_of("payments", Payment)
REGISTERS = _form_of(
    "readings", Register, one_of=("register_kwh", "register_peak_kwh", "register_off_peak_kwh"), clock="read_at"
)
INTERVALS = Form(
    "readings",
    {
        "account": Holds.ID,
        "start": Holds.MOMENT,
        "minutes": Holds.WHOLE,
        **dict.fromkeys((*CHANNELS, GENERATION), Holds.QUANTITY),
        "version": Holds.WHOLE,
        "reason": Holds.TEXT,
    },
    required=("account", "start", "minutes", "kwh"),
    clock="start",
)
HISTORY = Form(
    "history",
    {
        "account": Holds.ID,
        "month": Holds.MONTH,
        "kwh": Holds.WHOLE,
        "max_demand_kw": Holds.QUANTITY,
        "version": Holds.WHOLE,
    },
    required=("account", "month", "kwh"),
)
FORMS: dict[Kind, tuple[Form, ...]] = {
    "accounts": (ACCOUNTS,),
    "readings": (INTERVALS, REGISTERS),
    "payments": (PAYMENTS,),
    "history": (HISTORY,),
}

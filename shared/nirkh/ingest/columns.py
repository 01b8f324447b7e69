"""The forms: the columns of each sort of file, and the type of each column's cells."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import Enum, auto
from typing import Literal, get_args, get_origin

from pydantic import BaseModel

from nirkh.ingest.layout import Kind
from nirkh.model.inputs import Account, Payment, Register


class CellType(Enum):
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


NUMBERS = (CellType.WHOLE, CellType.QUANTITY, CellType.RUPEES)
DATES = (CellType.DAY, CellType.MOMENT, CellType.MONTH)
IDS = ("account", "payment_id", "reference", "meter")
AMOUNTS = ("amount", "meter_rent", "opening_balance")
CHANNELS = {"kwh": "wh", "export_kwh": "export_wh", "kvarh": "varh"}
# Columns of a foreign export that are folded into ours: the time of day, and gross generation to net against kwh.
TIME = "time"
GENERATION = "generation"
# The column that says whether a row holds import or export.
TYPE = "type"

_BY_NAME = dict.fromkeys(IDS, CellType.ID) | dict.fromkeys(AMOUNTS, CellType.RUPEES)
_BY_TYPE = {
    bool: CellType.FLAG,
    int: CellType.WHOLE,
    Decimal: CellType.QUANTITY,
    date: CellType.DAY,
    datetime: CellType.MOMENT,
}


@dataclass(frozen=True, eq=False)
class Form:
    kind: Kind
    columns: Mapping[str, CellType]
    required: tuple[str, ...]
    one_of: tuple[str, ...] = ()
    clock: str | None = None


def _cell_type(annotation: object) -> CellType:
    if get_origin(annotation) is Literal:
        return CellType.CHOICE
    if parts := get_args(annotation):
        return _cell_type(parts[0])
    return _BY_TYPE.get(annotation, CellType.TEXT) if isinstance(annotation, type) else CellType.TEXT


def _form_of(kind: Kind, model: type[BaseModel], *, one_of: tuple[str, ...] = (), clock: str | None = None) -> Form:
    fields = {name: field for name, field in model.model_fields.items() if name not in ("type", "origin")}
    columns = {name: _BY_NAME.get(name) or _cell_type(field.annotation) for name, field in fields.items()}
    return Form(kind, columns, tuple(name for name, field in fields.items() if field.is_required()), one_of, clock)


ACCOUNTS = _form_of("accounts", Account)
PAYMENTS = _form_of("payments", Payment)
REGISTERS = _form_of(
    "readings", Register, one_of=("register_kwh", "register_peak_kwh", "register_off_peak_kwh"), clock="read_at"
)
INTERVALS = Form(
    "readings",
    {
        "account": CellType.ID,
        "start": CellType.MOMENT,
        "minutes": CellType.WHOLE,
        **dict.fromkeys((*CHANNELS, GENERATION), CellType.QUANTITY),
        "version": CellType.WHOLE,
        "reason": CellType.TEXT,
    },
    required=("account", "start", "minutes", "kwh"),
    clock="start",
)
HISTORY = Form(
    "history",
    {
        "account": CellType.ID,
        "month": CellType.MONTH,
        "kwh": CellType.WHOLE,
        "max_demand_kw": CellType.QUANTITY,
        "version": CellType.WHOLE,
    },
    required=("account", "month", "kwh"),
)
FORMS: dict[Kind, tuple[Form, ...]] = {
    "accounts": (ACCOUNTS,),
    "readings": (INTERVALS, REGISTERS),
    "payments": (PAYMENTS,),
    "history": (HISTORY,),
}

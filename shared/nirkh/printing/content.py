"""Everything that a bill says, already in words, so that the page and the PDF cannot disagree."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from nirkh.model.bills import Bill
from nirkh.model.days import DAY
from nirkh.model.money import plain
from nirkh.printing import labels, line_working
from nirkh.printing.figures import MONTHS, Figure, barcode, chart, month_name
from nirkh.printing.labels import Label


@dataclass(frozen=True)
class Sheet:
    """`history` is bill months with their units. `superseded` says that a later revision exists."""

    bill: Bill
    name: str | None
    consumer_number: str
    meter: str | None
    sanctioned_load_kw: Decimal
    history: Sequence[tuple[str, int]]
    superseded: bool


class LabelledValue(NamedTuple):
    label: Label
    value: str


class Charge(NamedTuple):
    label: Label
    working: str
    source: str
    amount: str


class LateAmount(NamedTuple):
    when: str
    surcharge: str
    amount: str


@dataclass(frozen=True)
class AmountDue:
    """What the consumer is asked to do."""

    headline: LabelledValue
    due: LabelledValue | None = None
    later: list[LateAmount] = field(default_factory=list)


@dataclass(frozen=True)
class Content:
    month: str
    subtitle: str
    void: bool
    notices: list[Label]
    facts: list[LabelledValue]
    demand: AmountDue
    readings: list[tuple[str, str, str, str]]
    read_on: str
    quantities: list[LabelledValue]
    chart: Figure
    charges: list[Charge]
    totals: list[LabelledValue]
    warnings: list[str]
    sources: list[str]
    consumer_number: str
    barcode: Figure | None
    imprint: str

    @property
    def many_readings(self) -> bool:
        """The readings fill the space beside the chart, so the quantities go below both."""
        return len(self.readings) > 2

    @property
    def title(self) -> str:
        return f"{labels.TITLE.en}, {self.month}, {self.consumer_number}"


def describe(sheet: Sheet) -> Content:
    bill = sheet.bill
    # A cancelled bill still carries the readings and warnings of the revision before it.
    in_force = not bill.cancelled
    has_units = in_force and not bill.supplement
    own_units = {bill.bill_month: int(bill.kwh)} if has_units else {}
    quantities = line_working.quantities(bill) if has_units else [("Units", "–")]
    return Content(
        month=month_name(bill.bill_month),
        subtitle=f"At {bill.disco} rates" + (f" · revision {bill.revision}" if bill.revision > 1 else ""),
        void=bill.cancelled or sheet.superseded,
        notices=_notices(sheet),
        facts=_particulars(sheet),
        demand=_amount_due(sheet),
        readings=_readings(bill) if in_force else [],
        read_on=f"Read on {_day(max(read.read_at for read in bill.readings))}" if bill.readings and in_force else "",
        quantities=[LabelledValue(Label(name, labels.QUANTITIES.get(name, "")), value) for name, value in quantities],
        chart=chart(own_units | dict(sheet.history), last_month=bill.bill_month),
        charges=_charges(bill),
        totals=_totals(bill) if in_force else [],
        warnings=bill.warnings if in_force else [],
        sources=_sources(bill),
        consumer_number=sheet.consumer_number,
        barcode=barcode(sheet.consumer_number),
        imprint=f"Bill {bill.id}, revision {bill.revision} · catalogue {bill.catalogue}",
    )


def _notices(sheet: Sheet) -> list[Label]:
    bill = sheet.bill
    reason = f"{bill.reason.rstrip('.')}." if bill.reason else ""
    notices = [labels.SUPERSEDED] if sheet.superseded else []
    if bill.cancelled:
        return [*notices, _with(labels.CANCELLED, reason)]
    if bill.revision > 1:
        notices.append(_with(labels.REVISED, f"It replaces revision {bill.revision - 1}. {reason}"))
    elif bill.reason:
        notices.append(_with(labels.REVISED, f"It replaces an earlier bill for these days. {reason}"))
    if bill.supplement:
        notices.append(labels.SUPPLEMENTARY)
    elif bill.final:
        notices.append(labels.FINAL)
    if bill.estimated_kwh:
        notices.append(_with(labels.ESTIMATED, f"{bill.estimated_kwh:,} units were not measured."))
    return notices


def _with(label: Label, detail: str) -> Label:
    return Label(f"{label.en} {detail}".strip(), label.ur)


def _particulars(sheet: Sheet) -> list[LabelledValue]:
    bill = sheet.bill
    days = (bill.period_end - bill.period_start).days
    period = f"{_day(bill.period_start)} to {_day(bill.period_end - DAY)} ({days} day{'s' * (days != 1)})"
    values = {
        labels.NAME: sheet.name,
        labels.CONSUMER_NUMBER: sheet.consumer_number,
        labels.ACCOUNT: bill.account if bill.account != sheet.consumer_number else None,
        labels.TARIFF: f"{bill.tariff}, {bill.status}" if bill.status else bill.tariff,
        labels.LOAD: f"{plain(sheet.sanctioned_load_kw):,} kW",
        labels.METER: sheet.meter,
        labels.PERIOD: None if bill.supplement else period,
        labels.LAST_SUPPLIED: _day(bill.period_end - DAY) if bill.supplement else None,
        labels.ISSUED: _day(bill.issue_date),
    }
    return [LabelledValue(label, value) for label, value in values.items() if value]


def _amount_due(sheet: Sheet) -> AmountDue:
    bill = sheet.bill
    if bill.cancelled or sheet.superseded:
        return AmountDue(LabelledValue(labels.DO_NOT_PAY, "Cancelled" if bill.cancelled else "Superseded"))
    if bill.payable <= 0:
        return AmountDue(LabelledValue(labels.CREDIT if bill.payable else labels.NOTHING, _rupees(abs(bill.payable))))
    later = [
        LateAmount(f"From {_day(step.start)}", f"{_rupees(step.surcharge)} surcharge", _rupees(step.payable))
        for step in bill.late_steps
    ]
    return AmountDue(
        LabelledValue(labels.PAYABLE, _rupees(bill.payable)), LabelledValue(labels.DUE, _day(bill.due_date)), later
    )


def _readings(bill: Bill) -> list[tuple[str, str, str, str]]:
    meters = [read.meter for read in bill.readings]
    rank = {name: place for place, name in enumerate(labels.REGISTERS)}
    rows = []
    for read in sorted(bill.readings, key=lambda read: (meters.index(read.meter), rank.get(read.name, len(rank)))):
        register = labels.REGISTERS.get(read.name, read.name)
        if len(set(meters)) > 1 and read.meter:
            register += f" ({read.meter})"
        rows.append(
            (register, f"{plain(read.previous):,}", f"{plain(read.present):,}", f"× {plain(read.multiplier):,}")
        )
    return rows


def _charges(bill: Bill) -> list[Charge]:
    numbers = line_working.numbered_sources(bill)
    charges = []
    for line in bill.lines:
        urdu = labels.EXPORT_LINE if line.band == "export" else labels.LINES.get(line.code, labels.OTHER_LINE)
        cited = f"[{numbers[line.source, line.confidence]}]"
        working = line_working.arithmetic(line)
        charges.append(Charge(Label(line.description, urdu), working, cited, _amount(line.amount)))
    return charges


def _totals(bill: Bill) -> list[LabelledValue]:
    exact = bill.payable == bill.current + bill.arrears
    return [
        LabelledValue(labels.CURRENT, _amount(bill.current)),
        LabelledValue(labels.BROUGHT_FORWARD if bill.arrears < 0 else labels.ARREARS, _amount(bill.arrears)),
        LabelledValue(labels.TOTAL if exact else labels.ROUNDED_TOTAL, _amount(bill.payable)),
    ]


def _sources(bill: Bill) -> list[str]:
    return [
        f"[{number}] {source}" + (f" ({labels.CONFIDENCE.get(confidence, confidence)})" if confidence else "")
        for (source, confidence), number in line_working.numbered_sources(bill).items()
    ]


def _day(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1][:3]} {day.year}"


def _amount(amount: Decimal) -> str:
    return f"{amount:,.2f}"


def _rupees(amount: Decimal) -> str:
    return f"Rs {_amount(amount).removesuffix('.00')}"

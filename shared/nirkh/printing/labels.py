"""The bill's fixed words. The Urdu was written by a language model, and no native reader has checked it."""

from typing import NamedTuple


class Label(NamedTuple):
    en: str
    ur: str = ""


TITLE = Label("Electricity bill", "بجلی کا بل")
NAME = Label("Name", "نام")
CONSUMER_NUMBER = Label("Consumer no.", "صارف نمبر")
ACCOUNT = Label("Account", "کھاتہ نمبر")
TARIFF = Label("Tariff", "ٹیرف")
LOAD = Label("Sanctioned load", "منظور شدہ لوڈ")
METER = Label("Meter", "میٹر نمبر")
PERIOD = Label("Period", "بل کی مدت")
LAST_SUPPLIED = Label("Last day of supply", "بجلی کی فراہمی کا آخری دن")
ISSUED = Label("Issue date", "تاریخ اجرا")

PAYABLE = Label("Payable by due date", "مقررہ تاریخ تک واجب الادا")
DUE = Label("Due date", "مقررہ تاریخ")
LATE = Label("After the due date", "مقررہ تاریخ کے بعد")
CREDIT = Label("In credit: nothing to pay", "آپ کی جمع رقم")
NOTHING = Label("Nothing to pay", "کوئی رقم واجب الادا نہیں")
DO_NOT_PAY = Label("Do not pay this bill", "یہ بل ادا نہ کریں")

CANCELLED = Label("Cancelled: another bill covers these days.", "یہ بل منسوخ ہو چکا ہے")
SUPERSEDED = Label("Superseded: a later revision replaces this bill.", "اس بل کی جگہ نیا بل جاری ہو چکا ہے")
REVISED = Label("Revised bill.", "تصحیح شدہ بل")
FINAL = Label("Final bill for this account.", "اس کھاتے کا آخری بل")
SUPPLEMENTARY = Label("Supplementary bill: fuel adjustment notified after the supply ended.", "ضمنی بل")
ESTIMATED = Label("Estimated bill.", "تخمینی بل")

USAGE = Label("Electricity used", "بجلی کا استعمال")
HISTORY = Label("Units, last 12 months", "گزشتہ بارہ ماہ کے یونٹ")
READING_COLUMNS = (
    Label("Register", "رجسٹر"),
    Label("Previous", "سابقہ ریڈنگ"),
    Label("Present", "موجودہ ریڈنگ"),
    Label("Multiplier", "ضربی عدد"),
)

CHARGES = Label("Charges", "واجبات کی تفصیل")
WORKING = Label("Working", "حساب")
SOURCE = Label("Source", "ماخذ")
RUPEES = Label("Rs", "روپے")
CURRENT = Label("Current bill", "موجودہ بل")
ARREARS = Label("Arrears", "بقایا جات")
BROUGHT_FORWARD = Label("Credit brought forward", "سابقہ جمع رقم")
TOTAL = Label("Total", "کل رقم")
ROUNDED_TOTAL = Label("Total, in whole rupees", "کل رقم")
WARNINGS = Label("Please note", "ضروری اطلاع")
SOURCES = Label("Sources of the rates", "نرخوں کے ماخذ")

DISCLAIMER = "Worked out by Nirkh. This is not a distribution company's official document."

REGISTERS = {
    "kwh": "kWh",
    "peak_kwh": "Peak kWh",
    "off_peak_kwh": "Off-peak kWh",
    "export_kwh": "Export",
    "export_peak_kwh": "Export, peak",
    "export_off_peak_kwh": "Export, off-peak",
    "kvarh": "kVARh",
}

# By the names that `nirkh.printing.line_working.quantities` gives.
QUANTITIES = {
    "Units": "استعمال شدہ یونٹ",
    "Peak": "پیک یونٹ",
    "Off-peak": "آف پیک یونٹ",
    "Exported": "برآمد شدہ یونٹ",
    "Exported, peak": "برآمد شدہ پیک یونٹ",
    "Exported, off-peak": "برآمد شدہ آف پیک یونٹ",
    "Estimated": "تخمینی یونٹ",
    "MDI (kW)": "زیادہ سے زیادہ طلب",
    "Power factor": "پاور فیکٹر",
}

LINES = {
    "energy": "بجلی کی قیمت",
    "fixed": "فکسڈ چارجز",
    "minimum": "کم از کم چارجز",
    "power_factor": "کم پاور فیکٹر کا جرمانہ",
    "meter_rent": "میٹر کا کرایہ",
    "qta": "سہ ماہی ایڈجسٹمنٹ",
    "fc_surcharge": "فنانسنگ کاسٹ سرچارج",
    "nj_surcharge": "نیلم جہلم سرچارج",
    "relief": "رعایت",
    "fca": "فیول پرائس ایڈجسٹمنٹ",
    "wheeling": "وہیلنگ چارجز",
    "rounding": "پیسوں کا فرق",
    "duty": "محصول بجلی",
    "gst": "جنرل سیلز ٹیکس",
    "extra_tax": "اضافی ٹیکس",
    "further_tax": "مزید ٹیکس",
    "income_tax": "انکم ٹیکس",
    "municipal_tax": "بلدیاتی ٹیکس",
    "retailer_tax": "ریٹیلر ٹیکس",
    "tv_fee": "ٹی وی فیس",
}
EXPORT_LINE = "برآمد شدہ بجلی کی قیمت"
# A user's catalogue can add levies with codes of its own.
OTHER_LINE = "دیگر واجبات"

CONFIDENCE = {
    "gazette": "as notified",
    "bill": "confirmed by an issued bill",
    "manual": "Consumer Service Manual",
    "ours": "Nirkh's own reading",
    "secondary": "reported by a third party",
    "approximate": "approximate",
    "proposed": "a proposal, not determined by NEPRA",
}

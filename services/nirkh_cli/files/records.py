"""Files in which a row is a message: accounts, register readings, payments and history."""

from collections.abc import Iterable, Iterator

from nirkh.accounts import HistoryMonth
from nirkh.errors import Refusal
from nirkh.inputs import History, Input
from nirkh_cli.files.bad_row import UNREADABLE, BadRow, printable, set_aside
from nirkh_cli.files.cells import Cells
from nirkh_cli.files.messages import from_row
from nirkh_cli.files.table import Table

_MONTHS_IN_A_MESSAGE = 600


def read_records(table: Table, cells: Cells) -> Iterator[Input | BadRow]:
    form = table.header.form
    for found in table.rows():
        if found.fault:
            if not table.holds_no_data(found.cells):
                yield table.unsplit(found)
            continue
        origin = table.origin(found.line)
        row, causes = cells.rewrite(table.pick(found.cells), origin)
        if table.code_page_unknown and causes.keys() == {"name"} and UNREADABLE in row["name"]:
            raise Refusal(
                f'{origin}: name "{printable(row["name"])}" is in a code page that the file does not name; '
                "give --encoding, such as cp1256 for Urdu or cp1252 for Western European"
            )
        try:
            if causes:
                raise Refusal("; ".join(causes.values()))
            yield from_row(form, row, origin)
        except Refusal as cause:
            if not table.holds_no_data(found.cells):
                yield set_aside(form.kind, origin, str(cause), row)


def join_history(messages: Iterable[Input | BadRow]) -> Iterator[Input | BadRow]:
    """Join an account's consecutive months of one version into one message."""
    run: dict[str, History] = {}
    owner = None
    for message in messages:
        if not isinstance(message, History):
            yield message
            continue
        if run and (owner != (message.account, message.version) or len(run) == _MONTHS_IN_A_MESSAGE):
            yield _joined(list(run.values()))
            run = {}
        owner = message.account, message.version
        [month] = message.months
        first = run.setdefault(month.month, message)
        if first is not message and first.months != message.months:
            yield _contradiction(message, month, first)
    if run:
        yield _joined(list(run.values()))


def _joined(run: list[History]) -> History:
    return run[0].model_copy(update={"months": [message.months[0] for message in run]})


def _contradiction(message: History, month: HistoryMonth, first: History) -> BadRow:
    values = {"account": message.account, **month.model_dump(), "version": message.version}
    row = {column: "" if value is None else str(value) for column, value in values.items()}
    reason = f"{month.month} has other figures at {first.origin}; if this row corrects them, give it a higher version"
    return set_aside("history", message.origin or "", reason, row)

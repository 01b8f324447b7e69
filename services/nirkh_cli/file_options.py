"""A Layout as command-line options, for every command that reads files."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

import typer

from nirkh.ingest.layout import DateOrder, DecimalMark, Direction, Layout, Stamp, TimeZone, Unit

Result = TypeVar("Result")

_any_file = functools.partial(typer.Option, rich_help_panel="How the files are written")
_export = functools.partial(typer.Option, rich_help_panel="Readings exported by another system")


def with_layout(command: Callable[..., Result]) -> Callable[..., Result]:
    """Replace a command's `layout: Layout` parameter with the options that make one. Put it under `@app.command()`."""
    signature = inspect.signature(command, eval_str=True)
    own = [parameter for parameter in signature.parameters.values() if parameter.name != "layout"]
    added = inspect.signature(_layout).parameters
    # The prefix keeps these clear of the command's own parameter names.
    parameters = [*own, *(parameter.replace(name=f"layout_{name}") for name, parameter in added.items())]

    @functools.wraps(command)
    def with_options(**given: Any) -> Result:
        layout = _layout(**{name: given.pop(f"layout_{name}") for name in added})
        return command(**given, layout=layout)

    with_options.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    with_options.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_options


def _layout(
    *,
    encoding: Annotated[
        str | None, _any_file("--encoding", metavar="NAME", help="The code page of files that are not Unicode.")
    ] = None,
    date_order: Annotated[DateOrder | None, _any_file("--date-order", help="How to read 01/02/2019.")] = None,
    decimal_mark: Annotated[
        DecimalMark | None, _any_file("--decimal-mark", help="How to read 1,234 and 1.234.")
    ] = None,
    sheet: Annotated[
        str | None, _any_file("--sheet", metavar="NAME", help="The sheet to read where several would do.")
    ] = None,
    ignore: Annotated[
        list[str] | None, _any_file("--ignore-column", metavar="HEADER", help="Leave a column unread. Repeatable.")
    ] = None,
    digits: Annotated[
        list[str] | None,
        _any_file("--digits", metavar="COLUMN=N", help="Restore an id's leading zeros, as in account=10. Repeatable."),
    ] = None,
    columns: Annotated[
        list[str] | None,
        _export("--column", metavar="OURS=THEIRS", help="Find a column by header or position: kwh=Usage. Repeatable."),
    ] = None,
    account: Annotated[
        str | None, _export("--account", metavar="ID", help="The account of a file with no account column.")
    ] = None,
    minutes: Annotated[
        int | None, _export("--minutes", metavar="N", help="The interval of a file with no minutes column.")
    ] = None,
    unit: Annotated[
        Unit, _export("--unit", case_sensitive=False, help="The unit of interval values; kW is the average.")
    ] = "kWh",
    stamp: Annotated[Stamp, _export("--stamp", help="The end of its interval that a row's time marks.")] = "start",
    midnight_ends_day: Annotated[
        bool, _export("--midnight-ends-day", help="With --stamp end, read 00:00 as 24:00 of the date beside it.")
    ] = False,
    time_zone: Annotated[
        TimeZone | None,
        _export("--time-zone", case_sensitive=False, help="The zone of times without an offset; by default PKT."),
    ] = None,
    types: Annotated[
        list[str] | None,
        _export(
            "--type",
            metavar="DIRECTION=WORD",
            help="Import and export on alternate rows need --column type=HEADER. If that column has other words than "
            "import and export, name them: import=DEL. Repeatable.",
        ),
    ] = None,
    signed: Annotated[
        Direction | None,
        _export("--signed", help="One signed kwh column holds both import and export; name the one that is positive."),
    ] = None,
) -> Layout:
    lengths = _pairs("--digits", digits, example="account=10")
    if not all(length.isdecimal() and len(length) <= 2 for length in lengths.values()):
        raise typer.BadParameter("give a number of digits, as in account=10", param_hint="--digits")
    if midnight_ends_day and stamp != "end":
        raise typer.BadParameter("it needs --stamp end", param_hint="--midnight-ends-day")
    return Layout(
        encoding=encoding,
        date_order=date_order,
        decimal_mark=decimal_mark,
        sheet=sheet,
        ignore=tuple(ignore or ()),
        digits={column: int(length) for column, length in lengths.items()},
        columns=_pairs("--column", columns, example="kwh=Usage"),
        account=account,
        minutes=minutes,
        unit=unit,
        stamp=stamp,
        midnight_ends_day=midnight_ends_day,
        time_zone=time_zone,
        types=_pairs("--type", types, example="import=DEL"),
        signed=signed,
    )


def _pairs(option: str, given: list[str] | None, *, example: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for pair in given or ():
        name, _, value = (part.strip() for part in pair.partition("="))
        if not name or not value:
            raise typer.BadParameter(f'"{pair}" should look like {example}', param_hint=option)
        if pairs.setdefault(name.lower(), value) != value:
            raise typer.BadParameter(f"{name} is given twice", param_hint=option)
    return pairs

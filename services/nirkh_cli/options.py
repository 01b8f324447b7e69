"""Options that several commands share."""

from datetime import date
from pathlib import Path
from typing import Annotated, Literal

import typer

from nirkh_app import DEFAULT_DATA as DEFAULT_DATA


def day(text: str) -> date:
    from pydantic import TypeAdapter, ValidationError

    from nirkh.model.fields import Day

    try:
        return TypeAdapter[date](Day).validate_python(text)
    except ValidationError:
        raise typer.BadParameter(f'"{text}" is not a date; write it as YYYY-MM-DD') from None


def month(text: str) -> str:
    try:
        return day(f"{text}-01").isoformat()[:7]
    except typer.BadParameter:
        raise typer.BadParameter(f'"{text}" is not a month; write it as YYYY-MM') from None


def pairs(given: list[str] | None, option: str, example: str) -> dict[str, str]:
    if any("=" not in pair for pair in given or ()):
        raise typer.BadParameter(f"it should look like {example}", param_hint=option)
    return dict(pair.split("=", 1) for pair in given or ())


Data = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR", help=f"The data folder. Without it: the cluster if NIRKH_DATABASE_URL is set, or {DEFAULT_DATA}."
    ),
]
Folder = Annotated[Path, typer.Option("--data", metavar="DIR", help="The data folder.")]
Extra = Annotated[
    list[Path] | None,
    typer.Option("--catalogue", metavar="DIR", help="Your own notifications, laid over the shipped ones. Repeatable."),
]
Yes = Annotated[bool, typer.Option("--yes", help="Do not ask before billing past today.")]
TableOrJson = Annotated[Literal["table", "json"], typer.Option("--format")]
Rows = Annotated[Literal["table", "jsonl", "csv"], typer.Option("--format")]
PeakRate = Annotated[
    Literal["t1", "t2", "t3", "t4"],
    typer.Option(envvar="NIRKH_UDIL_PEAK_RATE", help="The UDIL rate that the meters count peak hours in."),
]

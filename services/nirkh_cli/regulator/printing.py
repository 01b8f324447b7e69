"""Print a calculation's working as tables, JSON or CSV."""

import json
from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Literal

import typer

from nirkh.model.errors import Refusal
from nirkh.regulator.working import Cell, Row, Working

Format = Annotated[Literal["table", "json", "csv"], typer.Option("--format")]
TableName = Annotated[
    str | None, typer.Option("--table", metavar="NAME", help="Only this table, or `results`. CSV gives the first.")
]


def print_working(working: Working, format: str, only: str | None) -> None:
    from nirkh_cli.terminal import errors, output, write_csv

    tables = {**working.tables, "results": [working.results]}
    if only is not None and only not in tables:
        raise Refusal(f"There is no table {only}; they are {', '.join(tables)}")
    if format == "json":
        whole = {**working.results, "tables": working.tables, "notes": working.notes}
        print(json.dumps(tables[only] if only else whole, default=_text))
    elif format == "csv":
        rows = tables[only or next(iter(tables))]
        write_csv(list(rows[0]) if rows else [], ([_text(cell) for cell in row.values()] for row in rows))
        for note in working.notes:
            errors.print(note)
    else:
        output.print(working.title, style="bold")
        results_in_a_column: list[Row] = [{"result": k, "value": v} for k, v in working.results.items()]
        for name, rows in tables.items():
            if rows and rows[0] and only in (None, name):
                _print_table(name, results_in_a_column if name == "results" else rows)
        for note in working.notes:
            output.print(f"Note: {note}", style="yellow")


def _print_table(name: str, rows: Sequence[Row]) -> None:
    from nirkh_cli.terminal import output, table

    made = table(*(column.replace("_", " ") for column in rows[0]), title=name.replace("_", " ").capitalize())
    for column, key in zip(made.columns, rows[0], strict=True):
        cells = [_text(row[key], grouped=True) for row in rows]
        if any(isinstance(row[key], Decimal | int) for row in rows):
            column.justify = "right"
            column.min_width = max(map(len, cells))
    for row in rows:
        made.add_row(*(_text(cell, grouped=True) for cell in row.values()))
    output.print()
    output.print(made, crop=False)


def _text(cell: Cell, *, grouped: bool = False) -> str:
    if isinstance(cell, Decimal):
        return f"{cell:,f}" if grouped else f"{cell:f}"
    if cell is None:
        return ""
    return f"{cell:,}" if grouped and isinstance(cell, int) else str(cell)

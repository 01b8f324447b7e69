"""Read a calculation's CSV or YAML input into its models. A fault names the file, the line or field, and the cause."""

import csv
import io
from collections.abc import Sequence
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from nirkh.catalogue.loader import read_yaml
from nirkh.model.errors import Refusal, explain
from nirkh_cli.terminal import errors

M = TypeVar("M", bound=BaseModel)
_REMARKS = ("source", "note")


def read_document(path: Path, model: type[M]) -> M:
    return _checked(model, read_yaml(path), str(path))


def read_rows(path: Path, model: type[M]) -> list[M]:
    """A CSV file, or a YAML list. Blank cells are absent, and a CSV may have columns that the model does not."""
    if path.suffix.lower() in (".yaml", ".yml"):
        entries = read_yaml(path)
        if not isinstance(entries, list):
            raise Refusal(f"{path}: expected a list of entries")
        rows = [_checked(model, entry, f"{path}: entry {number}") for number, entry in enumerate(entries, 1)]
    else:
        rows = _csv_rows(path, model)
    if not rows:
        raise Refusal(f"{path} has no rows")
    return rows


def _csv_rows(path: Path, model: type[M]) -> list[M]:
    content = path.read_bytes()
    try:
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeError:
        raise Refusal(f"{path}: save it as UTF-8") from None
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    rows = []
    try:
        header = ["_".join(title.lower().split()) for title in next(reader, [])]
        known = _known_columns(path, header, model)
        for cells in reader:
            where = f"{path}:{reader.line_num}"
            if any(cell.strip() for cell in cells[len(header) :]):
                raise Refusal(f"{where}: more cells than the header has; write numbers without separators")
            fields = {name: cell.strip() for name, cell in zip(header, cells, strict=False) if cell.strip()}
            if fields:
                rows.append(_checked(model, {n: v for n, v in fields.items() if n in known}, where))
    except csv.Error as error:
        raise Refusal(f"{path}:{reader.line_num}: not CSV: {error}") from None
    return rows


def _known_columns(path: Path, header: Sequence[str], model: type[BaseModel]) -> set[str]:
    """A misspelt optional column would silently take its default, so a near miss is refused and a far one named."""
    columns = {str(field.validation_alias or name): field for name, field in model.model_fields.items()}
    if twice := [name for name in columns if header.count(name) > 1]:
        raise Refusal(f"{path}:1: the column {twice[0]} is given twice")
    absent = [name for name, field in columns.items() if name not in header and not field.is_required()]
    unknown = [title for title in header if title and title not in columns and title not in _REMARKS]
    for title in unknown:
        if near := [name for name in absent if _alike(title, name)]:
            raise Refusal(f'{path}:1: "{title}" is not a known column; rename it {near[0]}, or remove it')
    if unknown and absent:
        errors.print(f"{path}: ignored {', '.join(unknown)}; optional columns not given: {', '.join(absent)}")
    return set(columns)


def _alike(title: str, name: str) -> bool:
    words = set(title.split("_"))
    wanted = set(name.split("_"))
    return words <= wanted or wanted <= words or SequenceMatcher(None, title, name).ratio() >= 0.85


def _checked(model: type[M], fields: Any, where: str) -> M:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        raise Refusal(f"{where}: {explain(error)}") from None

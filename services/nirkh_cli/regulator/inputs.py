"""Read a calculation's CSV or YAML input into its models. A fault names the file, the line or field, and the cause."""

import csv
import io
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from nirkh.catalogue.loader import read_yaml
from nirkh.errors import Refusal, explain

M = TypeVar("M", bound=BaseModel)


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
    reader, rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter), []
    try:
        header = ["_".join(title.lower().split()) for title in next(reader, [])]
        for cells in reader:
            where = f"{path}:{reader.line_num}"
            if any(cell.strip() for cell in cells[len(header) :]):
                raise Refusal(f"{where}: more cells than the header has; write numbers without separators")
            fields = {name: cell.strip() for name, cell in zip(header, cells, strict=False) if cell.strip()}
            if fields:
                rows.append(_checked(model, {n: v for n, v in fields.items() if n in model.model_fields}, where))
    except csv.Error as error:
        raise Refusal(f"{path}:{reader.line_num}: not CSV: {error}") from None
    return rows


def _checked(model: type[M], fields: Any, where: str) -> M:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        raise Refusal(f"{where}: {explain(error)}") from None

"""The cells of an xlsx workbook.

It drives openpyxl's parsers itself. `load_workbook` fills in every empty row and cell up to a stray one, gives either
a formula or its result but not both, and damages escaped text.
"""

from collections.abc import Generator
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

from nirkh.ingest.cells import UNCALCULATED
from nirkh.ingest.files import limits
from nirkh.ingest.files.workbook_zip import Archive

_NAMESPACE = f"{{{SHEET_MAIN_NS}}}"


class StoredCell(NamedTuple):
    at: int
    value: Any
    number_format: str


class Book:
    """What a workbook's sheets share. It holds no file open."""

    def __init__(self, path: Path) -> None:
        self._path = path
        # Given an open file, openpyxl does not insist on the extension.
        with path.open("rb") as file, Archive(file) as archive:
            archive.check_size()
            reader: Any = ExcelReader(file, keep_links=False)
            reader.archive = archive
            reader.read_manifest()
            reader.read_workbook()
            apply_stylesheet(archive, reader.wb)
            self._workbook = reader.wb
            self._texts = _shared_texts(archive, reader.package.find(SHARED_STRINGS))
            self._calculated = _was_calculated(archive.read(reader.parser.workbook_part_name))
            self.sheets: dict[str, str] = {
                sheet.name: part.target
                for sheet, part in reader.parser.find_sheets()
                if part.target in reader.valid_files and "chartsheet" not in part.Type
            }
        self.epoch: datetime = reader.wb.epoch
        formats = BUILTIN_FORMATS | dict(enumerate(reader.wb._number_formats, BUILTIN_FORMATS_MAX_SIZE))
        self._formats = {at: formats.get(style.numFmtId, "") for at, style in enumerate(reader.wb._cell_styles)}

    def rows(self, sheet: str) -> Generator[tuple[int, list[StoredCell]], None, None]:
        """The rows and cells that hold something."""
        with Archive(self._path) as archive, archive.stream(self.sheets[sheet], limits.WORKBOOK_BYTES) as source:
            parser = _Parser(source, self._texts, self._workbook, calculated=self._calculated)
            for line, found in parser.parse():
                parser.row_dimensions.clear()
                cells = [self._cell(cell) for cell in found if cell["value"] is not None]
                if cells:
                    yield line, cells

    def _cell(self, parsed: dict[str, Any]) -> StoredCell:
        value = parsed["value"]
        if isinstance(value, str) and "_x" in value:
            # A character beyond the first 65,536 is escaped as two halves.
            value = unescape(value).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        return StoredCell(parsed["column"] - 1, value, self._formats.get(parsed["style_id"], ""))


class _Parser(WorkSheetParser):
    """Gives a formula's saved result, or UNCALCULATED."""

    def __init__(self, source: Any, texts: list[str], workbook: Any, *, calculated: bool) -> None:
        super().__init__(source, texts, True, workbook.epoch, workbook._date_formats, workbook._timedelta_formats)
        self._calculated = calculated
        self._arrays: list[CellRange] = []

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        if formula is None and not self._arrays:
            return cell
        # Only the first cell of an array formula holds the formula.
        self._arrays = [array for array in self._arrays if array.max_row >= cell["row"]]
        if formula is not None and formula.get("t") == "array":
            self._arrays.append(CellRange(formula.get("ref")))
        in_array = any(array.min_col <= cell["column"] <= array.max_col for array in self._arrays)
        if (formula is not None or in_array) and self._has_no_result(element):
            cell["value"] = UNCALCULATED
        return cell

    def _has_no_result(self, element: Element) -> bool:
        saved = element.findtext(VALUE_TAG) or ""
        kind = element.get("t", "n")
        if self._calculated:
            return not saved and kind == "n"
        # A program that cannot calculate saves 0 or nothing, and asks the spreadsheet to calculate on opening.
        return kind not in ("s", "inlineStr") and saved in ("", "0", "0.0")


def _shared_texts(archive: Archive, part: Any) -> list[str]:
    texts: list[str] = []
    if part is not None:
        with archive.stream(part.PartName[1:], limits.SHARED_TEXT_BYTES) as source:
            for _, node in iterparse(source):
                if node.tag == f"{_NAMESPACE}si":
                    pieces = (node, *node.findall(f"{_NAMESPACE}r"))
                    texts.append("".join(piece.findtext(f"{_NAMESPACE}t") or "" for piece in pieces))
                    node.clear()
    return texts


def _was_calculated(workbook_xml: bytes) -> bool:
    # openpyxl reports fullCalcOnLoad as set when it is absent.
    settings = fromstring(workbook_xml).find(f"{_NAMESPACE}calcPr")
    if settings is None:
        return True
    return settings.get("fullCalcOnLoad") not in ("1", "true") and settings.get("calcOnSave") not in ("0", "false")

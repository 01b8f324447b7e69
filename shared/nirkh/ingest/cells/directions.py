"""Exports that hold import and export in one column, told apart by a type column or by the sign."""

from collections.abc import Mapping

from nirkh.ingest.columns import TYPE

IMPORT = "import"
EXPORT = "export"
# Words such as "delivered" and "received" depend on who is speaking, so they need `--type`.
_USUAL_WORDS = dict.fromkeys(("import", "imported", "imp", "a+", "+a"), IMPORT) | dict.fromkeys(
    ("export", "exported", "exp", "a-", "-a"), EXPORT
)
EXPORT_COLUMNS = {
    "kwh": "export_kwh",
    "register_kwh": "register_export_kwh",
    "register_peak_kwh": "register_export_peak_kwh",
    "register_off_peak_kwh": "register_export_off_peak_kwh",
}
# On an export row these measure the export, and only those of the import are billed.
_OF_IMPORT_ONLY = ("kvarh", "register_kvarh", "max_demand_kw")


def direction_of(word: str, types: Mapping[str, str]) -> str | None:
    """`types` gives the file's own word for a direction."""
    given = {theirs.casefold(): direction for direction, theirs in types.items()}
    return (_USUAL_WORDS | given).get(word.casefold())


def move_by_type(row: dict[str, str]) -> None:
    """Put an export row's values in the export columns. A row of unknown type keeps it, and so cannot be retried."""
    if row.get(TYPE) not in (IMPORT, EXPORT):
        return
    if row.pop(TYPE) == EXPORT:
        for column, export_column in EXPORT_COLUMNS.items():
            if column in row:
                row[export_column] = row[column]
                row[column] = ""
        row.update({column: "" for column in _OF_IMPORT_ONLY if column in row})

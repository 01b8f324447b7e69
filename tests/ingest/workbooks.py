from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

SHEET = "xl/worksheets/sheet1.xml"


def workbook(formats=None, **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell, number_format in (formats or {}).items():
            sheet[cell].number_format = number_format
    book.save(saved := BytesIO())
    return saved.getvalue()


def edited(content, old, new, part=SHEET):
    """A workbook with a piece of its XML replaced, as another program would have written it."""
    original = ZipFile(BytesIO(content))
    assert old.encode() in original.read(part)
    with ZipFile(saved := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name in original.namelist():
            xml = original.read(name)
            archive.writestr(name, xml.replace(old.encode(), new.encode()) if name == part else xml)
    return saved.getvalue()


def with_shared_text(content, placeholder, item):
    """A workbook whose cell `placeholder` is kept in the table of shared text, as Excel keeps all text."""
    content = edited(content, f't="inlineStr"><is><t>{placeholder}</t></is>', 't="s"><v>0</v>')
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    declared = f'<Override PartName="/xl/texts.xml" ContentType="{kind}"/></Types>'
    saved = BytesIO(edited(content, "</Types>", declared, "[Content_Types].xml"))
    with ZipFile(saved, "a", ZIP_DEFLATED) as archive:
        namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
        archive.writestr("xl/texts.xml", f'<sst xmlns="{namespace}"><si>{item}</si></sst>')
    return saved.getvalue()

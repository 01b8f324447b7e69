"""The bill as a web page. It has no script and no inline style, so that it works under a strict content policy."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from nirkh.printing import labels
from nirkh.printing.content import Content, Sheet, describe

_TEMPLATES = Environment(
    loader=PackageLoader("nirkh.printing"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def render_html(sheet: Sheet, *, pdf_url: str) -> str:
    content = describe(sheet)
    template = _TEMPLATES.get_template("bill.html")
    return template.render(bill=content, labels=labels, pdf_url=pdf_url, length=_length(content))


def _length(content: Content) -> str:
    """CSS cannot shrink a page to fit, so a rough count of printed rows chooses the scale."""
    rows = sum(1 + 0.6 * (len(charge.label.en) // 55) for charge in content.charges) + 1.5 * len(content.notices)
    rows += sum(0.7 * (len(fact.value) // 35) for fact in content.facts)
    rows += sum(0.7 * (1 + len(warning) // 130) for warning in content.warnings) + 0.4 * len(content.sources)
    rows += max(len(content.readings) + len(content.quantities) * (0.5 if content.many_readings else 1) - 3, 0)
    return "short" if rows <= 16 else "long" if rows <= 24 else "longer" if rows <= 34 else "longest"

"""Read the shipped YAML, lay a user's files over it, and refuse a catalogue that cannot be trusted."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, get_args

import yaml
from pydantic import ValidationError

from nirkh.catalogue.check import find_faults
from nirkh.catalogue.document import Document
from nirkh.catalogue.lookup import Catalogue
from nirkh.model.errors import Refusal, explain

SHIPPED = Path(__file__).with_name("data")
Raw = dict[str, Any]


class _TextLoader(getattr(yaml, "CBaseLoader", yaml.BaseLoader)):  # type: ignore[misc]
    """Keeps every scalar as text, so that no rate passes through a float, and refuses a repeated key."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        mapping: dict[Hashable, Any] = super().construct_mapping(node, deep)
        if len(mapping) != len(node.value):
            keys = [key.value for key, _ in node.value]
            again = next(key for at, (key, _) in enumerate(node.value) if key.value in keys[:at])
            raise yaml.MarkedYAMLError(problem=f"{again.value} is given twice", problem_mark=again.start_mark)
        return {key: None if value in ("null", "~", "") else value for key, value in mapping.items()}


def read_yaml(path: Path) -> Any:
    try:
        return yaml.load(path.read_bytes(), _TextLoader)
    except OSError as error:
        raise Refusal(f"{path}: {error.strerror}") from None
    except yaml.MarkedYAMLError as error:
        line = f":{error.problem_mark.line + 1}" if error.problem_mark else ""
        raise Refusal(f"{path}{line}: not valid YAML: {error.problem}") from None
    except yaml.YAMLError:
        raise Refusal(f"{path}: not YAML in UTF-8 or UTF-16") from None


def load(extra: Sequence[Path] = ()) -> Catalogue:
    """The shipped catalogue with these files or folders over it, in order. Any fault is a refusal."""
    catalogue = assemble(extra)
    if faults := find_faults(catalogue):
        raise Refusal("\n  ".join(["The catalogue has faults:", *faults]))
    return catalogue


def assemble(extra: Sequence[Path] = ()) -> Catalogue:
    """As `load`, without looking for gaps and overlaps between entries."""
    sections: dict[str, dict[str, tuple[Path, Raw]]] = {name: {} for name in Document.model_fields}
    for path in _files([SHIPPED, *extra]):
        for section, entry in _entries(path):
            known = sections[section]
            name = entry["id"]
            if "withdrawn" in entry:
                if entry["withdrawn"] != "true":
                    raise Refusal(f"{path}: {section} {name}: write `withdrawn: true`, or leave it out")
                if not known.pop(name, None):
                    raise Refusal(f"{path}: {section} has no entry {name} to withdraw")
            elif name in known:
                # A fault in the earlier entry is reported against its own file.
                _validated(section, *known[name])
                known[name] = path, _override(known[name][1], entry, path)
            else:
                known[name] = path, entry
    checked = {name: [_validated(name, *found) for found in known.values()] for name, known in sections.items()}
    return Catalogue(Document.model_validate(checked))


def _files(places: Iterable[Path]) -> Iterator[Path]:
    for place in places:
        found = sorted([*place.glob("*.yaml"), *place.glob("*.yml")]) if place.is_dir() else [place]
        if not found:
            raise Refusal(f"{place} holds no .yaml files")
        yield from found


def _entries(path: Path) -> Iterator[tuple[str, Raw]]:
    content = read_yaml(path) or {}
    if not isinstance(content, dict):
        raise Refusal(f"{path}: expected sections such as `fuel_adjustments:`, each a list of entries")
    for section, entries in content.items():
        if section not in Document.model_fields:
            raise Refusal(f"{path}: {section} is not a section; they are {', '.join(Document.model_fields)}")
        if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
            raise Refusal(f"{path}: {section} must be a list of entries")
        names = [entry.get("id") for entry in entries]
        for name, entry in zip(names, entries, strict=True):
            if not isinstance(name, str) or names.count(name) > 1:
                raise Refusal(f"{path}: each entry under {section} needs an id of its own")
            yield section, entry


def _override(known: Raw, change: Raw, path: Path) -> Raw:
    """Change some fields of an entry. A new figure may not borrow the old one's source."""
    citation = {key: change[key] for key in ("source", "confidence") if key in change}
    changes_a_figure = change.keys() - {"id", "until", "fuel_through"}
    if changes_a_figure and len(citation) < 2:
        raise Refusal(f"{path}: {change['id']} changes an entry, so it needs its own source and confidence")
    tariffs = change.get("tariffs")
    if not isinstance(tariffs, dict) or not all(isinstance(fields, dict) for fields in tariffs.values()):
        return known | change
    # The citation covers the tariffs named; the others keep the schedule's.
    before = known.get("tariffs", {})
    changed = {code: before.get(code, {}) | citation | fields for code, fields in tariffs.items()}
    rest = {key: value for key, value in change.items() if key not in citation}
    return known | rest | {"tariffs": before | changed}


def _validated(section: str, path: Path, entry: Raw) -> object:
    model = get_args(Document.model_fields[section].annotation)[0]
    try:
        return model.model_validate(entry)
    except ValidationError as error:
        raise Refusal(f"{path}: {section} {entry['id']}: {explain(error)}") from None

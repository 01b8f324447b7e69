"""`make constraints`: pin what pyproject.toml needs at the installed versions.

Unlike `pip freeze`, this leaves out whatever else was installed by hand, and never writes a URL.
"""

import sys
import tomllib
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

_ROOT = Path(__file__).resolve().parents[1]
_HEADER = "# The versions that Nirkh is tested with. Written by `make constraints`.\n"


def installed_versions(requirements: list[str]) -> dict[str, str]:
    """The versions of these and of all that they need in turn."""
    versions: dict[str, str] = {}
    seen: set[tuple[str, str]] = set()
    pending = [(text, "") for text in requirements]
    while pending:
        text, extra = pending.pop()
        requirement = Requirement(text)
        if (text, extra) in seen or (requirement.marker and not requirement.marker.evaluate({"extra": extra})):
            continue
        seen.add((text, extra))
        installed = distribution(requirement.name)
        versions[canonicalize_name(requirement.name)] = installed.version
        pending += [(needed, asked) for needed in installed.requires or [] for asked in ("", *requirement.extras)]
    return versions


def main() -> None:
    project = tomllib.loads((_ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    optional = [text for extra in project["optional-dependencies"].values() for text in extra]
    try:
        versions = installed_versions([*project["dependencies"], *optional])
    except PackageNotFoundError as error:
        sys.exit(f"{error.name} is not installed. First run: .venv/bin/pip install -e '.[dev,cluster,bench,mysql]'")
    pins = "".join(f"{name}=={version}\n" for name, version in sorted(versions.items()))
    (_ROOT / "constraints.txt").write_text(_HEADER + pins, encoding="utf-8")


if __name__ == "__main__":
    main()

"""Keep released names importable after they move, each with a `DeprecationWarning` that gives its new place."""

import sys
import warnings
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from pkgutil import resolve_name
from types import CodeType, ModuleType
from typing import Any

from nirkh.moved_names import MOVED

_OLD_MODULES = {name.partition(":")[0] for name in MOVED}


def _warn(old: str) -> None:
    warnings.warn(f"{old} has moved to {MOVED[old]}", DeprecationWarning, stacklevel=3)


def _old_name(module: str, name: str) -> Any:
    if (old := f"{module}:{name}") in MOVED:
        _warn(old)
        return resolve_name(MOVED[old])
    if module in MOVED and name == "__all__":
        renamed = [each.partition(":")[2] for each in MOVED if each.startswith(f"{module}:")]
        return [each for each in (*vars(import_module(MOVED[module])), *renamed) if each[0] != "_" and "." not in each]
    # A package's own modules come first, and the import system looks for those when this fails.
    is_package = "__path__" in vars(sys.modules[module])
    elsewhere = module in MOVED and not name.startswith("__") and not (is_package and find_spec(f"{module}.{name}"))
    if elsewhere and hasattr(new := import_module(MOVED[module]), name):
        _warn(module)
        return getattr(new, name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


class _OldMethod:
    def __init__(self, old: str) -> None:
        self._old = old

    def __get__(self, instance: object, owner: type) -> Any:
        _warn(self._old)
        return getattr(owner if instance is None else instance, MOVED[self._old].rpartition(".")[2])


class _Loader(SourceFileLoader):
    """Loads a module that has lost names, or makes an empty one for a module that is gone."""

    def get_code(self, fullname: str) -> CodeType | None:
        """`python -m` runs the module that took a gone one's place."""
        moved = None if self.path else find_spec(MOVED[fullname])
        return SourceFileLoader(fullname, moved.origin if moved and moved.origin else self.path).get_code(fullname)

    def exec_module(self, module: ModuleType) -> None:
        if self.path:
            super().exec_module(module)
        else:
            _warn(self.name)
        vars(module)["__getattr__"] = partial(_old_name, self.name)
        for old in MOVED:
            place, _, name = old.partition(":")
            owner, _, method = name.partition(".")
            if place == self.name and method:
                setattr(getattr(module, owner), method, _OldMethod(old))


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in _OLD_MODULES:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and spec.origin:
            spec.loader = _Loader(name, spec.origin)
            return spec
        is_package = any(each.startswith(f"{name}.") for each in _OLD_MODULES)
        return ModuleSpec(name, _Loader(name, ""), is_package=is_package)


sys.meta_path.insert(0, _Finder())

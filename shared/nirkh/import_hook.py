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
# The modules whose frames may lie between the user's line and a warning.
_IMPORTING = ("nirkh", __name__, "importlib", "pkgutil")


def _warn(old: str) -> None:
    level = 1
    frame = sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").partition("._bootstrap")[0] in _IMPORTING:
        # `warn` leaves importlib's frozen frames out of its own count.
        level += "_bootstrap" not in frame.f_code.co_filename
        frame = frame.f_back
    warnings.warn(f"{old} has moved to {MOVED.get(old, 'several modules')}", DeprecationWarning, stacklevel=level)


def _public_names(module: str) -> list[str]:
    """What `from module import *` gives."""
    kept = dir(import_module(MOVED[module])) if module in MOVED else vars(sys.modules[module])
    renamed = [old.partition(":")[2] for old in MOVED if old.startswith(f"{module}:")]
    return [name for name in (*kept, *renamed) if name[0] != "_" and "." not in name]


def old_attribute(module: str, name: str) -> Any:
    """The `__getattr__` of a module that has moved or lost names."""
    if (old := f"{module}:{name}") in MOVED:
        _warn(old)
        return resolve_name(MOVED[old])
    if f"{module}.{name}" in _OLD_MODULES:
        return import_module(f"{module}.{name}")
    if name == "__all__":
        return _public_names(module)
    if module in MOVED and not name.startswith("__"):
        # Where a module has become a package, the import system looks for its submodules once this has failed.
        is_submodule = "__path__" in vars(sys.modules[module]) and find_spec(f"{module}.{name}")
        if not is_submodule and hasattr(new := import_module(MOVED[module]), name):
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
    """Loads a module that has lost names, or makes an empty one, with no `path`, for a module that is gone."""

    def get_code(self, fullname: str) -> CodeType | None:
        if self.path:
            return super().get_code(fullname)
        # Only `python -m` asks for a gone module's code.
        _warn(fullname)
        return compile(f"import runpy; runpy.run_module({MOVED[fullname]!r}, run_name='__main__')", fullname, "exec")

    def exec_module(self, module: ModuleType) -> None:
        if self.path:
            super().exec_module(module)
        else:
            _warn(self.name)
        vars(module)["__getattr__"] = partial(old_attribute, self.name)
        if self.name in MOVED:
            # A module that has become a package must still give its old names to `import *`.
            vars(module).pop("__all__", None)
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

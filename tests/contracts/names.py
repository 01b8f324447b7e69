"""What an installed Nirkh offers by name: `python tests/contracts/names.py > tests/contracts/released-names.txt`.

Run it with the Python of the release. Each heading is a module, `commands` or `routes`, and its entries are indented.
In a list of parameters, `=` marks one that has a default and `*` begins those that must be named.
"""

import ast
import inspect
import pkgutil
from importlib import import_module

from fastapi import APIRouter
from pydantic import BaseModel
from typer.main import get_command

PACKAGES = ("nirkh", "nirkh_cli", "nirkh_fca", "nirkh_gateway", "nirkh_rating", "nirkh_surcharge")


def modules(*packages):
    for package in map(import_module, packages):
        yield package
        for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            if ".migrations" not in found.name:
                yield import_module(found.name)


def defined_in(body):
    """The public names that these statements define, with a class's methods after it."""
    for node in body:
        if isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names = [each.id for target in targets for each in ast.walk(target) if isinstance(each, ast.Name)]
            yield from ((name, False) for name in names if not name.startswith("_") and name != "log")
        elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef) and node.name[0] != "_":
            yield node.name, True
            if isinstance(node, ast.ClassDef):
                yield from ((f"{node.name}.{name}", True) for name, is_method in defined_in(node.body) if is_method)


def spelt_parameters(thing):
    """Empty for what has no parameters to keep, such as a property."""
    if inspect.isclass(thing) and issubclass(thing, BaseModel):
        # A model that is built on first use has no signature until then.
        thing.model_rebuild()
    try:
        parameters = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return ""
    words = []
    for each in parameters:
        if each.kind is each.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            words.append(each.name if each.default is each.empty else f"{each.name}=")
    return f"({' '.join(words)})"


def commands(command=None, words=()):
    """Each command's words, with its arguments in order and its flags."""
    command = command or get_command(import_module("nirkh_cli.main").app)
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    flags = [each for each in command.params if each not in arguments]
    taken = [f"{each.name}{'' if each.required else '='}" for each in arguments] + ["*"]
    taken += [f"{flag}{'' if each.required else '='}" for each in flags for flag in (*each.opts, *each.secondary_opts)]
    found = {" ".join(("nirkh", *words)): f"({' '.join(taken)})"}
    for word, inner in getattr(command, "commands", {}).items():
        found |= commands(inner, (*words, word))
    return found


def routes():
    routers = [each for module in modules("nirkh_gateway") for each in vars(module).values() if type(each) is APIRouter]
    return {f"{method} {route.path}" for router in routers for route in router.routes for method in route.methods}


def listing():
    yield "commands", [name + parameters for name, parameters in commands().items()]
    yield "routes", sorted(routes())
    for module in modules(*PACKAGES):
        names = dict(defined_in(ast.parse(inspect.getsource(module)).body))
        spelt = {
            name: spelt_parameters(pkgutil.resolve_name(f"{module.__name__}:{name}")) for name in names if names[name]
        }
        yield module.__name__, [name + spelt.get(name, "") for name in names]


if __name__ == "__main__":
    for heading, entries in listing():
        print(heading, *entries, sep="\n  ")

"""released-names.txt is what release 5606446 offered. A later release adds to it, and nothing is taken from it."""

import pkgutil
from importlib import import_module
from pathlib import Path

import pytest

from tests.contracts import names


def released():
    """By heading, each name and its parameters."""
    found = {}
    for line in Path(__file__).with_name("released-names.txt").read_text().splitlines():
        if line.startswith(" "):
            name, bracket, parameters = line.strip().partition("(")
            next(reversed(found.values()))[name] = bracket + parameters
        else:
            found[line] = {}
    return found


def parts(spelt):
    """The parameters that can be given in order, all of them, and those that must be given."""
    in_order, _, named = (part.split() for part in spelt.strip("()").partition("*"))
    every = [*in_order, *named]
    required = {word for word in every if not word.endswith("=")}
    return [word.rstrip("=") for word in in_order], {word.rstrip("=") for word in every}, required


def takes_every_old_call(old, new):
    old_order, old_names, old_required = parts(old)
    new_order, new_names, new_required = parts(new)
    return new_order[: len(old_order)] == old_order and old_names <= new_names and new_required <= old_required


def broken_in(module, promised):
    for name, old in promised.items():
        try:
            new = names.spelt_parameters(pkgutil.resolve_name(f"{module}:{name}"))
        except AttributeError:
            yield f"{module}:{name} is gone"
            continue
        if old and not takes_every_old_call(old, new):
            yield f"{module}:{name} took {old} and now takes {new}"


def test_every_released_command_takes_its_arguments_and_flags():
    now, promised = names.commands(), released()["commands"]
    assert [name for name, old in promised.items() if name not in now or not takes_every_old_call(old, now[name])] == []


def test_every_released_route_is_there():
    assert released()["routes"].keys() - names.routes() == set()


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_every_released_python_name_imports_and_takes_its_parameters():
    broken = []
    for module, promised in released().items():
        if module.startswith("nirkh"):
            import_module(module)
            broken += broken_in(module, promised)
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize(
    ("new", "keeps_working"),
    [
        ("(a b= * c)", True),
        ("(a= b= d= * c= e=)", True),
        ("(a b= c=)", True),
        ("(b= a * c)", False),
        ("(a * b= c)", False),
        ("(a b * c)", False),
        ("(a b= * c d)", False),
        ("(a b=)", False),
    ],
)
def test_the_comparison_tells_a_break_from_an_addition(new, keeps_working):
    assert takes_every_old_call("(a b= * c)", new) == keeps_working

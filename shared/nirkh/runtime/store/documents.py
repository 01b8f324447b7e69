"""Stored documents are dataclasses, which are much quicker to make and read than models. Pydantic codes them."""

from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

D = TypeVar("D")


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def dump(document: object) -> str:
    return _adapter(type(document)).serializer.to_json(document, exclude_none=True).decode()  # type: ignore[arg-type]


def load(kind: type[D], text: str) -> D:
    document: D = _adapter(kind).validator.validate_json(text)  # type: ignore[arg-type]
    return document

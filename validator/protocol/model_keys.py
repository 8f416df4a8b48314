"""Which keys a format has, and where."""

import typing
from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import BaseModel

KeyPath = tuple[str | int, ...]


def keys_at(model: type[BaseModel], path: Sequence[str | int]) -> list[str]:
    """The keys of the mapping at a path. One whose keys are the author's own names has none."""
    return [key for kind in _kinds_at(model, path) for key in _fields(kind)]


def takes_names(model: type[BaseModel], path: Sequence[str | int]) -> bool:
    return any(typing.get_origin(kind) is dict for kind in _kinds_at(model, path))


def homes_of(model: type[BaseModel], key: str) -> list[KeyPath]:
    """The outermost mappings that have a key. In their paths, * is any name."""
    paths: list[KeyPath] = [()]
    for _ in range(3):
        if homes := [path for path in paths if key in keys_at(model, path)]:
            return homes
        paths = [(*path, step) for path in paths for step in keys_at(model, path) + ["*"] * takes_names(model, path)]
    return []


def _fields(kind: Any) -> dict[str, Any]:
    is_model = typing.get_origin(kind) is None and isinstance(kind, type) and issubclass(kind, BaseModel)
    return {field.alias or name: field.annotation for name, field in kind.model_fields.items()} if is_model else {}


def _kinds_at(model: type[BaseModel], path: Sequence[str | int]) -> list[Any]:
    kinds = [model]
    for step in (step for step in path if isinstance(step, str)):
        inner = [typing.get_args(k)[1] if typing.get_origin(k) is dict else _fields(k).get(step) for k in kinds]
        kinds = [kind for annotation in inner for kind in _kinds(annotation)]
    return kinds


def _kinds(annotation: Any) -> Iterator[Any]:
    """The models and mappings that an annotation allows, alone or as the items of a list."""
    if typing.get_origin(annotation) is dict or _fields(annotation):
        yield annotation
        return
    for argument in typing.get_args(annotation):
        yield from _kinds(argument)

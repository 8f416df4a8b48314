"""Gives a model's JSON Schema the docstrings of its fields.

pydantic can do that itself, but parses a model's source when it is defined, which was a fifth of every command's start.
"""

import ast
import inspect
import sys
from functools import cache
from itertools import pairwise
from typing import Any

from pydantic import BaseModel, ConfigDict, GetJsonSchemaHandler


class Described(BaseModel):
    model_config = ConfigDict(defer_build=True)

    @classmethod
    def __get_pydantic_json_schema__(cls, core_schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        schema = handler(core_schema)
        properties = handler.resolve_ref_schema(schema).get("properties", {})
        models = [base for base in reversed(cls.__mro__) if issubclass(base, Described)]
        texts = {name: text for model in models for name, text in _texts(model.__module__, model.__name__).items()}
        for name, field in cls.model_fields.items():
            if name in texts and (key := field.alias or name) in properties:
                properties[key]["description"] = texts[name]
        return schema


def _texts(module: str, model: str) -> dict[str, str]:
    return {
        field.target.id: inspect.cleandoc(text.value.value)
        for node in _classes(module)
        if node.name == model
        for field, text in pairwise(node.body)
        if isinstance(field, ast.AnnAssign) and isinstance(field.target, ast.Name)
        if isinstance(text, ast.Expr) and isinstance(text.value, ast.Constant) and isinstance(text.value.value, str)
    }


@cache
def _classes(module: str) -> list[ast.ClassDef]:
    source = inspect.getsource(sys.modules[module])
    return [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.ClassDef)]

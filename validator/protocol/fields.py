"""The building blocks of every YAML format."""

from collections.abc import Callable
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Discriminator, Field, WithJsonSchema

from validator.messages.described import Described

T = TypeVar("T")


class Section(Described):
    """A mapping in a YAML file. An unknown key is an error, so that a typo cannot turn a check off."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


def shape(value: Any) -> str:
    """Picks a union's branch by the YAML shape, so that an error speaks of one branch alone."""
    if isinstance(value, dict | BaseModel):
        return "<mapping>"
    return "<list>" if isinstance(value, list | tuple) else "<text>"


def by_shape(expected: str) -> Discriminator:
    return Discriminator(shape, custom_error_type="shape", custom_error_message=expected)


def require(condition: Callable[[Any], bool], problem: str) -> AfterValidator:
    def validate(value: Any) -> Any:
        if not condition(value):
            raise ValueError(problem)
        return value

    return AfterValidator(validate)


def as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def or_empty(value: Any) -> Any:
    return {} if value is None else value


# An editor's YAML parser sees 811014 as a number and NO as a boolean; both are good labels here.
Text = Annotated[str, Field(min_length=1), WithJsonSchema({"type": ["string", "number", "boolean"]}, "validation")]
Texts = Annotated[list[Text], BeforeValidator(as_list, json_schema_input_type=list[Text] | Text)]
Number = Annotated[float, require(lambda number: abs(number) < 1e100, "is too large a number")]
Positive = Annotated[float, Field(gt=0), require(lambda number: 1e-100 < number < 1e100, "is too extreme a number")]
NonNegative = Annotated[Number, Field(ge=0)]
Range = Annotated[
    list[Number],
    require(lambda ends: len(ends) == 2, "must be two numbers, as in [60, 140]"),
    require(lambda ends: ends[0] <= ends[1], "must have its lower end first"),
]
FormatVersion = Annotated[Literal[1], BeforeValidator(lambda version: 1 if version == "1" else version)]

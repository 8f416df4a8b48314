"""Compiles a protocol to a pandera schema for its results table."""

import threading
from collections.abc import Callable, Iterator
from decimal import Decimal
from math import isfinite

import pandera.polars as pa
import polars as pl
from pandera.config import ValidationDepth, config_context
from pandera.errors import SchemaErrors

from validator.protocol.axes import Axis
from validator.protocol.model import Protocol

SUBMISSION = "\0submission"
"""The column that tells the files of a batch apart."""

# pandera keeps its settings for a validation in process-wide state.
_VALIDATING = threading.Lock()

_Condition = Callable[[pl.LazyFrame], pl.Expr]


def column_types(protocol: Protocol) -> dict[str, type[pl.DataType]]:
    types: dict[str, type[pl.DataType]] = {
        name: pl.Float64 if axis.is_numeric else pl.String for name, axis in protocol.axes.items()
    }
    return types | {prefix + name: pl.Float64 for name, prefix in protocol.result_columns}


def compile_schema(protocol: Protocol, participant: str | None = None, *, batch: bool = False) -> pa.DataFrameSchema:
    """Each check is named after its rule. A batch holds several files, whose missing points are listed apart."""

    def checks(name: str, conditions: dict[str, _Condition]) -> list[pa.Check]:
        return [_check(rule, name, c) for rule, c in conditions.items() if protocol.settings[rule].severity != "off"]

    types, columns = column_types(protocol), {}
    for name, axis in protocol.axes.items():
        on_grid = {"unexpected-point": _is_point(name, axis)} if axis.role != "replicate" else {}
        columns[name] = pa.Column(types[name], checks(name, on_grid))
    for name, quantity in protocol.quantities.items():
        is_required = bool(protocol.required_points(name, participant))
        conditions = _value_conditions(protocol, name, batch)
        if is_required and not batch:
            conditions["missing-point"] = _is_complete(protocol, name, participant)
        columns[name] = pa.Column(pl.Float64, checks(name, conditions), nullable=True, required=is_required)
        if quantity.uncertainty != "none":
            columns[f"U_{name}"] = pa.Column(
                pl.Float64,
                checks(name, {"non-positive-uncertainty": _is_positive(f"U_{name}")}),
                nullable=True,
                required=is_required and quantity.uncertainty == "required",
            )
    return pa.DataFrameSchema(columns, coerce=True, name=protocol.id, title=protocol.title)


def failures(schema: pa.DataFrameSchema, frame: pl.DataFrame) -> Iterator[tuple[str, str, list[int]]]:
    """Each failed check's rule, its axis or quantity, and its rows."""
    try:
        # Stated here, so that pandera's environment variables cannot turn the checks off.
        with _VALIDATING, config_context(validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA):
            schema.validate(frame, lazy=True)
    except SchemaErrors as failure:
        for error in failure.schema_errors:
            if not isinstance(error.check, pa.Check) or error.check_output is None:
                raise
            yield (
                str(error.check.name),
                str(error.check.title),
                error.check_output.to_series().not_().arg_true().to_list(),
            )


def _check(rule: str, name: str, condition: _Condition) -> pa.Check:
    def passes(data: pa.PolarsData) -> pl.LazyFrame:
        return data.lazyframe.select(condition(data.lazyframe).fill_null(True).alias("passes"))

    return pa.Check(passes, name=rule, error=rule, title=name)


def _coordinate(frame: pl.LazyFrame, name: str, axis: Axis) -> pl.Expr:
    """The column with each number replaced by the point that it is a rounding of."""
    if not axis.is_numeric:
        return pl.col(name).cast(pl.String)
    column = pl.col(name).cast(pl.Float64, strict=False)
    written = frame.select(column.drop_nulls().unique()).collect().to_series()
    matches = {x: point for x in written if isfinite(x) and (point := axis.match(Decimal(repr(x)))) not in (None, x)}
    return column.replace({x: float(point or 0) for x, point in matches.items()}) if matches else column


def _is_point(name: str, axis: Axis) -> _Condition:
    points = [float(point) for point in axis.points] if axis.is_numeric else axis.points
    return lambda frame: _coordinate(frame, name, axis).is_in(points)


def _is_positive(column: str) -> _Condition:
    return lambda _: (pl.col(column) > 0) & pl.col(column).is_finite()


def _value_conditions(protocol: Protocol, name: str, batch: bool) -> dict[str, _Condition]:
    quantity, value = protocol.quantities[name], pl.col(name)

    def is_first(frame: pl.LazyFrame) -> pl.Expr:
        present = frame.collect_schema()
        point = [_coordinate(frame, n, axis) for n, axis in protocol.axes.items() if n in present]
        return value.is_null() | pl.struct(*point, value.is_null(), *[SUBMISSION] * batch).is_first_distinct()

    def has_uncertainty(frame: pl.LazyFrame) -> pl.Expr:
        given = pl.col(f"U_{name}").is_not_null() if f"U_{name}" in frame.collect_schema() else pl.lit(False)
        return value.is_null() | given

    conditions: dict[str, _Condition] = {"not-a-number": lambda _: value.is_finite(), "duplicate-point": is_first}
    if ends := quantity.range:
        conditions["out-of-range"] = lambda _: value.is_between(ends[0], ends[1])
    if quantity.uncertainty == "required":
        conditions["missing-uncertainty"] = has_uncertainty
    return conditions


def _is_complete(protocol: Protocol, name: str, participant: str | None) -> _Condition:
    def condition(frame: pl.LazyFrame) -> pl.Expr:
        given = frame.filter(pl.col(name).is_not_null())
        point = [_coordinate(frame, n, axis) for n, axis in protocol.grid_axes.items() if n in frame.collect_schema()]
        present = {row[1:] for row in given.select(name, *point).collect().iter_rows()}
        return pl.lit(present.issuperset(protocol.required_points(name, participant)))

    return condition

"""Compiles a protocol to a pandera schema for its results table."""

from functools import partial

import pandera.polars as pa
import polars as pl

from validator.checks.table_rules import Columns, TableRule, points_of, table_rules
from validator.protocol.model import Protocol

_Types = dict[str, type[pl.DataType]]


def compile_schema(protocol: Protocol, participant: str | None = None) -> pa.DataFrameSchema:
    """Each check is named after its rule."""
    types: _Types = {name: pl.Float64 if axis.is_numeric else pl.String for name, axis in protocol.axes.items()}
    types |= {prefix + name: pl.Float64 for name, prefix in protocol.result_columns}
    required = [name for name in protocol.quantities if protocol.required_points(name, participant)]
    rules = table_rules(protocol)
    if protocol.settings["missing-point"].severity != "off":
        rules += [TableRule("missing-point", n, n, partial(_is_complete, protocol, n, participant)) for n in required]
    needed = {*protocol.axes, *required}
    needed |= {f"U_{name}" for name in required if protocol.quantities[name].uncertainty == "required"}
    columns = {
        column: pa.Column(
            dtype,
            [_check(rule, types) for rule in rules if rule.column == column],
            nullable=column not in protocol.axes,
            required=column in needed,
        )
        for column, dtype in types.items()
    }
    return pa.DataFrameSchema(columns, coerce=True, name=protocol.id, title=protocol.title)


def _check(rule: TableRule, types: _Types) -> pa.Check:
    def passes(data: pa.PolarsData) -> pl.LazyFrame:
        present = [name for name in types if name in data.lazyframe.collect_schema()]
        frame = data.lazyframe.select(pl.col(name).cast(types[name], strict=False) for name in present).collect()
        return pl.LazyFrame({"passes": rule.passes(frame.to_dict(as_series=False))}, {"passes": pl.Boolean})

    return pa.Check(passes, name=rule.rule, error=rule.rule, title=rule.name)


def _is_complete(protocol: Protocol, name: str, participant: str | None, columns: Columns) -> list[bool]:
    """One answer for the whole table, since a missing point has no row."""
    points = points_of(protocol.grid_axes, columns, len(columns[name]))
    present = {point for point, x in zip(points, columns[name], strict=True) if x is not None}
    return [present.issuperset(protocol.required_points(name, participant))]

"""Compiles a protocol to pandera schemas: for one laboratory's results, and for those of all."""

from functools import partial

import pandera.polars as pa
import polars as pl

from validator.checks.table_rules import PARTICIPANT, Columns, TableRule, points_of, table_rules
from validator.protocol.model import Protocol

_Types = dict[str, type[pl.DataType]]


def column_types(protocol: Protocol) -> _Types:
    types: _Types = {name: pl.Float64 if axis.is_numeric else pl.String for name, axis in protocol.axes.items()}
    return types | {prefix + name: pl.Float64 for name, prefix in protocol.result_columns}


def compile_schema(protocol: Protocol, participant: str | None = None) -> pa.DataFrameSchema:
    required = [name for name in protocol.quantities if protocol.required_points(name, participant)]
    rules = table_rules(protocol)
    if protocol.settings["missing-point"].severity != "off":
        rules += [TableRule("missing-point", n, n, partial(_is_complete, protocol, n, participant)) for n in required]
    needed = {*protocol.axes, *required}
    needed |= {f"U_{name}" for name in required if protocol.quantities[name].uncertainty == "required"}
    return _schema(protocol, column_types(protocol), rules, needed, coerce=True)


def gate_schema(protocol: Protocol) -> pa.DataFrameSchema:
    """For a table with a row for each result of each participant. Only errors stop an evaluation."""
    types: _Types = {PARTICIPANT: pl.String, **column_types(protocol)}
    rules = [rule for rule in table_rules(protocol) if protocol.settings[rule.rule].severity == "error"]
    return _schema(protocol, types, rules, set(types), coerce=False)


def _schema(
    protocol: Protocol, types: _Types, rules: list[TableRule], needed: set[str], coerce: bool
) -> pa.DataFrameSchema:
    """Each check is named after its rule."""
    columns = {
        column: pa.Column(
            dtype,
            [_check(rule, types) for rule in rules if rule.column == column],
            nullable=column not in protocol.axes,
            required=column in needed,
        )
        for column, dtype in types.items()
    }
    return pa.DataFrameSchema(columns, coerce=coerce, name=protocol.id, title=protocol.title)


def _check(rule: TableRule, types: _Types) -> pa.Check:
    def passes(data: pa.PolarsData) -> pl.LazyFrame:
        present = types.keys() & data.lazyframe.collect_schema().names()
        frame = data.lazyframe.select(pl.col(name).cast(types[name], strict=False) for name in present).collect()
        return pl.LazyFrame({"passes": rule.passes(frame.to_dict(as_series=False))}, {"passes": pl.Boolean})

    return pa.Check(passes, name=rule.rule, error=rule.rule, title=rule.name)


def _is_complete(protocol: Protocol, name: str, participant: str | None, columns: Columns) -> list[bool]:
    """One answer for the whole table, since a missing point has no row."""
    points = points_of(protocol.grid_axes, columns, len(columns[name]))
    present = {point for point, x in zip(points, columns[name], strict=True) if x is not None}
    return [present.issuperset(protocol.required_points(name, participant))]

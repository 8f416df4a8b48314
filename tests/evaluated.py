"""Builds comparisons of one quantity, x, for the tests of the evaluation."""

import validator
from tests.support import comparison
from validator.protocol.methods import METHODS

METHODS_FROM_RESULTS = [name for name, entry in METHODS.items() if entry.source == "results"]


def folder(results, evaluation="", decisions=(), quantity="unit: g", more="", header="x,U", **tables):
    """Each result is a row, as text or numbers, or a list of rows."""

    def text(rows):
        rows = rows if isinstance(rows, list) else [rows]
        return "\n".join([header, *(row if isinstance(row, str) else ",".join(map(str, row)) for row in rows)]) + "\n"

    source = f"format: 1\nid: T\nquantities:\n  x: {{{quantity}}}\nevaluation: {{{evaluation}}}\n{more}\n"
    return comparison({name: text(rows) for name, rows in results.items()}, source, decisions, **tables)


def evaluated(*arguments, pairwise=True, **keywords):
    return validator.evaluate(folder(*arguments, **keywords), pairwise=pairwise)


def degrees(report):
    return {e.participant: (e.d, e.U) for e in report.equivalence}


def pairs(report):
    return {p.participant_i + p.participant_j: p for p in report.pairwise}

"""A quantity evaluated against a reference value from the participants' own results."""

from collections.abc import Callable
from functools import partial

import numpy as np

from validator import evaluation
from validator.comparison.results_table import ResultsTable
from validator.comparison.rows import Rows, inconsistency, too_few
from validator.protocol.language import Method, Outliers
from validator.wording import listing


def evaluate_consensus(table: ResultsTable, method: Method, outliers: Outliers, pairwise: bool, rows: Rows) -> None:
    settings, points, include = table.protocol.evaluation, table.points, table.include
    if outliers != "none":
        choose = evaluation.chi_squared_subset if outliers == "chi-squared" else evaluation.largest_consistent_subset
        subset = choose(table.x, table.u, include=include, keep=table.keep, alpha=settings.alpha, period=table.period)
        include = subset.include
        for row, ties in enumerate(subset.ties):
            if ties:
                left_out = [
                    listing(n for c, n in table.listed if not tie[c] and not np.isnan(table.x[row, c])) for tie in ties
                ]
                predicate = f": a subset of the same size also passes when it leaves out {'; or '.join(left_out)}."
                hint = "The subset with the smallest χ² was used. Say so in the report, or settle it by a decision."
                rows.findings.append(table.finding("tied-subsets", points[row], predicate, hint))
    estimators: dict[Method, Callable[..., evaluation.Consensus]] = {
        "weighted-mean": evaluation.weighted_mean,
        "mean": partial(evaluation.mean, from_spread=settings.mean_uncertainty == "spread"),
        "median": partial(evaluation.median, draws=settings.draws, seed=settings.seed),
        "dersimonian-laird": evaluation.dersimonian_laird,
        "mandel-paule": evaluation.mandel_paule,
    }
    fit = estimators[method](table.x, table.u, include=include, period=table.period)
    left, listed = (~np.isnan(table.x) & ~include).tolist(), table.listed
    for row, point in enumerate(points):
        if np.isnan(fit.value[row]):
            rows.findings.append(too_few(table, row, point))
        else:
            excluded = [name for column, name in listed if left[row][column]]
            rows.add_reference(table, point, fit.value[row], fit.u[row], fit, row, excluded)
    rows.add_equivalences(table, points, fit, pairwise)
    # A random-effects method has taken the excess scatter into its uncertainties.
    if fit.tau is None:
        rows.findings += inconsistency(table, points, fit)

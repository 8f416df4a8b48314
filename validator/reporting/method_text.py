"""What the report says of the method: enough for a reader to compute it again."""

from collections.abc import Iterator

from validator.comparison.folder import Comparison
from validator.comparison.outcome import EvaluationReport
from validator.comparison.pilot_tables import table_file
from validator.exhibits.evaluation import shown_scores
from validator.messages.wording import figure
from validator.protocol.lint_evaluation import count_artefacts
from validator.protocol.methods import METHODS
from validator.protocol.model import Protocol

_OUTLIERS = {
    "chi-squared": "While the χ² test fails, the result with the largest |d|/u(d) is left out of the reference value.",
    "largest-consistent-subset": (
        "The reference value is that of the largest subset that passes the χ² test (Cox 2007)."
    ),
}


def method_paragraphs(comparison: Comparison, evaluation: EvaluationReport) -> list[str]:
    protocol = comparison.protocol
    paragraphs = [
        _reference_value(comparison, evaluation),
        _degrees(protocol, evaluation) if evaluation.equivalence else [],
        _scores(protocol, evaluation),
        [protocol.evaluation.remark or ""],
    ]
    return [text for sentences in paragraphs if (text := " ".join(sentences))]


def _reference_value(comparison: Comparison, evaluation: EvaluationReport) -> Iterator[str]:
    settings, entry = comparison.protocol.evaluation, METHODS[evaluation.method]
    yield entry.description
    if evaluation.linked_to:
        yield f"The earlier comparison is {evaluation.linked_to}."
    if entry.source == "laboratory":
        yield f"It is {settings.reference_laboratory}."
    if any(reference.participant for reference in evaluation.reference):
        yield "Each participant has a value of its own."
    if evaluation.outliers in _OUTLIERS:
        yield _OUTLIERS[evaluation.outliers]
    if "draws" in entry.keys:
        yield f"There were {settings.draws} draws, from the seed {settings.seed}."
    if "median_scale" in entry.keys:
        yield f"s* is {settings.median_scale}."
    if "mean_uncertainty" in entry.keys:
        origin = "spread of the results" if settings.mean_uncertainty == "spread" else "stated uncertainties"
        yield f"Its uncertainty comes from the {origin}."
    if entry.source != "replicates":
        yield from _covariance(comparison, evaluation)
    if any(reference.p is not None for reference in evaluation.reference):
        yield f"The results count as consistent when the χ² test gives p ≥ {figure(settings.alpha)}."


def _covariance(comparison: Comparison, evaluation: EvaluationReport) -> Iterator[str]:
    protocol, terms = comparison.protocol, []
    correlation, is_weighted_mean = protocol.evaluation.correlation, evaluation.method == "weighted-mean"
    if evaluation.method == "linked-gls":
        yield f"The correlation between any two observations of one laboratory is {figure(correlation or 0)}."
    if is_weighted_mean and correlation and count_artefacts(protocol) > 1:
        terms.append(f"The loops are joined by a correlation of {figure(correlation)} within each laboratory.")
    if file := table_file(comparison, "correlations"):
        terms.append(f"The laboratories are correlated as {file} states.")
    if terms and is_weighted_mean:
        terms.append("Where results are correlated, the weights are those of generalized least squares.")
    if any(decision.action == "correct-drift" for decision in comparison.decisions):
        terms.append("One slope corrects the results for drift, so its uncertainty is common to them.")
    yield from terms
    if terms:
        yield "The covariance V of the results enters every uncertainty."
    if is_weighted_mean and terms:
        yield "With the weights w, u²(ref) = wᵀVw and u²(d) = u² − 2·Vw + u²(ref)."
    elif is_weighted_mean:
        yield "For a result that contributes to it u²(d) = u² − u²(ref), and for any other u²(d) = u² + u²(ref)."


def _degrees(protocol: Protocol, evaluation: EvaluationReport) -> Iterator[str]:
    whose = f"the reference value of {evaluation.linked_to}" if evaluation.linked_to else "the reference value"
    yield f"A degree of equivalence d is a result's deviation from {whose}{', divided by it' * evaluation.relative}."
    yield (
        f"Every U is expanded with k = {figure(protocol.coverage_factor)} "
        "and shown to two significant digits, with its value rounded to match."
    )
    yield "Verdicts come from the unrounded numbers."


def _scores(protocol: Protocol, evaluation: EvaluationReport) -> Iterator[str]:
    if not (shown := shown_scores(evaluation)):
        return
    yield (
        "The scores follow ISO 13528. With d a result's deviation from the assigned value x_pt: D = 100·d/x_pt, "
        "z = d/σ_pt, z' = d/√(σ_pt² + u²(x_pt)), zeta = d/u(d) and En = d/U(d), with each laboratory's U as reported."
    )
    for name in shown:
        if stated := protocol.evaluation.sigma_pt_of(name):
            in_words = "the robust standard deviation of the results" if stated == "robust" else None
            in_words = in_words or (
                f"{stated} of x_pt" if "%" in stated else protocol.quantities[name].with_unit(stated)
            )
            yield f"For {protocol.title_of(name)}, σ_pt is {in_words}."
    share = figure(protocol.settings["uncertain-assigned-value"]["share"])
    yield f"Where u(x_pt) exceeds {share}·σ_pt, z' counts in place of z."

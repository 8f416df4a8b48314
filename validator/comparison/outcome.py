"""What `evaluate` and `screen` return. Numbers are unrounded; U has the protocol's coverage factor."""

import math
from datetime import date
from typing import Literal, SupportsFloat

from validator.findings import Finding, Output, Point


def optional(number: SupportsFloat) -> float | None:
    return float(number) if math.isfinite(number) else None


class AtPoint(Output):
    quantity: str
    """The quantity's name in the protocol."""
    point: Point
    """Each axis with the protocol's value or label."""


class Reference(AtPoint):
    """The reference value at one point."""

    value: float
    """In the quantity's unit."""
    U: float
    """Its expanded uncertainty."""
    chi2: float | None
    """Chi-squared of the results that carry weight. Null where the method has no test."""
    dof: int | None
    """Its degrees of freedom."""
    p: float | None
    """The probability of a chi-squared this large."""
    consistent: bool | None
    """Whether p is at least the protocol's alpha."""
    excluded: list[str]
    """Participants whose result carries no weight, as an outlier or by decision."""
    tau: float | None
    """The standard deviation between laboratories, under a random-effects method."""


class Equivalence(AtPoint):
    """One participant's degree of equivalence."""

    participant: str
    """Whose."""
    d: float
    """The deviation from the reference value."""
    U: float
    """Its expanded uncertainty."""
    En: float | None
    """d / U. Null where U is zero."""
    in_reference: bool
    """Whether the result carries weight in the reference value."""

    @property
    def is_equivalent(self) -> bool:
        # Binary rounding must not fail a d that equals its U.
        return abs(self.d) <= self.U * (1 + 1e-9)


class Pair(AtPoint):
    """The degree of equivalence of two participants."""

    participant_i: str
    """The first."""
    participant_j: str
    """The second."""
    d: float
    """d of the first less d of the second."""
    U: float
    """Its expanded uncertainty."""


class PrecisionCell(Output):
    """One laboratory's replicates at one point."""

    participant: str
    """Whose."""
    n: int
    """How many."""
    mean: float
    """Their mean."""
    s: float
    """Their standard deviation."""
    h: float | None
    """Mandel's between-laboratory statistic."""
    k: float | None
    """Mandel's within-laboratory statistic."""


class PrecisionLevel(AtPoint):
    """Repeatability and reproducibility at one point."""

    laboratories: int
    """How many laboratories have at least two results."""
    mean: float
    """The general mean."""
    s_r: float
    """The repeatability standard deviation."""
    s_L: float
    """The between-laboratory standard deviation."""
    s_R: float
    """The reproducibility standard deviation."""
    sigma_R0: float | None
    """s_R with the protocol's sigma_omc taken out."""
    typical_sigma_R0: float | None
    """The standard's typical value for the protocol's method."""
    h_critical: list[float]
    """The limits of |h| at 5 % and 1 %. Empty with two laboratories."""
    k_critical: list[float]
    """The limits of k at 5 % and 1 %."""
    cells: list[PrecisionCell]
    """Each laboratory."""


class Alternative(Output):
    """The same comparison under another method."""

    method: str
    """The estimator."""
    outliers: str
    """The outlier rule."""
    reference: list[Reference]
    """Its reference values."""
    equivalence: list[Equivalence]
    """Its degrees of equivalence."""


class EvaluationReport(Output):
    """The evaluation of a comparison."""

    format: Literal[1] = 1
    """The version of this format."""
    protocol: str
    """The protocol's id."""
    method: str
    """The estimator."""
    outliers: str
    """The outlier rule."""
    coverage_factor: float
    """Of every U."""
    seed: int | None = None
    """Of the Monte Carlo draws, where there are any."""
    evaluated: bool
    """False when errors in the submissions stopped the evaluation."""
    reference: list[Reference] = []
    """A point with no reference value is left out, and has a finding."""
    equivalence: list[Equivalence] = []
    """Under linked-gls, one for each laboratory across the artefacts."""
    pairwise: list[Pair] = []
    """Every ordered pair, when asked for."""
    precision: list[PrecisionLevel] = []
    """Under the precision method."""
    alternatives: list[Alternative] = []
    """When methods are compared."""
    findings: list[Finding]
    """Errors first, then warnings, then notes."""


class Repeat(Output):
    """One of the pilot's repeated measurements."""

    date: date
    """When."""
    value: float
    """The result."""
    U: float
    """Its expanded uncertainty."""
    from_mean: float
    """Its deviation from the mean of the repeats."""
    from_first: float
    """Its deviation from the first."""


class Stability(AtPoint):
    """The artefact's stability at one point."""

    repeats: list[Repeat]
    """In order of date."""
    slope: float
    """The change a day."""
    U_slope: float
    """Its expanded uncertainty."""
    step: float
    """The most significant difference between earlier and later repeats."""
    U_step: float
    """Its expanded uncertainty."""
    stable: bool
    """Whether no deviation, slope or step is significant."""


class ScreenReport(Output):
    """Anomalies across the participants, and the artefact's stability. For the pilot alone."""

    format: Literal[1] = 1
    """The version of this format."""
    protocol: str
    """The protocol's id."""
    participants: list[str]
    """Whose results were screened."""
    stability: list[Stability]
    """Empty where the comparison has no stability file."""
    findings: list[Finding]
    """Errors first, then warnings, then notes."""

"""The keys of a budget file."""

from typing import Annotated, Literal

from pydantic import Field, Tag

from validator.protocol.fields import (
    FormatVersion,
    NonNegative,
    Number,
    Positive,
    Section,
    Text,
    Texts,
    by_shape,
    require,
)

_Size = Annotated[NonNegative, require(lambda number: number < 1e30, "is too large a number")]
_Signed = Annotated[Number, require(lambda number: abs(number) < 1e30, "is too large a number")]
_Above0 = Annotated[Positive, require(lambda number: 1e-30 < number < 1e30, "is too extreme a number")]
_Repeats = Annotated[list[_Signed], require(lambda repeats: len(repeats) > 1, "needs at least two values")]
_Levels = Annotated[
    list[Annotated[float, Field(gt=-1000, lt=1000)]], require(lambda r: len(r) > 1, "needs at least two values")
]
_Count = Annotated[int, Field(ge=1, le=10**9)]


class RepeatsFile(Section):
    """Repeats from a table beside the budget: a header row, then a name and its values in each row."""

    file: Text
    """The table."""
    rows: Texts = []
    """The rows whose values are pooled. Default: all."""
    total_less: Text | None = None
    """A column's heading. The rows are then bands, and each other column gives one repeat: its levels' energy sum
    less this column's."""


class Component(Section):
    """One source of uncertainty. Give `value` or `repeats`."""

    name: Text
    """Its name. It takes the place of a template's component of the same name."""
    value: (
        Annotated[
            Annotated[_Size, Tag("<text>")] | Annotated[dict[_Above0, _Size], Field(min_length=1), Tag("<mapping>")],
            by_shape("a number, or a mapping of frequencies to numbers"),
        ]
        | None
    ) = None
    """A standard uncertainty, a semi-range or an expanded uncertainty; or one for each frequency in hertz."""
    repeats: (
        Annotated[
            Annotated[_Repeats, Tag("<list>")] | Annotated[RepeatsFile, Tag("<mapping>")],
            by_shape("a list of numbers, or a file"),
        ]
        | None
    ) = None
    """Raw repeats, whose spread is the value."""
    spread: Literal["about-mean", "about-zero", "of-mean"] = "about-mean"
    """Of repeats: the usual standard deviation s, the spread about zero (which keeps a bias in), or s/√n."""
    distribution: Literal["normal", "rectangular", "triangular", "u-shaped"] | None = None
    """Sets the divisor: 1, √3, √6 or √2. Default: normal."""
    divisor: _Above0 | None = None
    """What makes the value a standard uncertainty, such as a certificate's k. Only with a normal distribution."""
    sensitivity: Annotated[
        Annotated[_Signed, Tag("<text>")] | Annotated[dict[_Above0, _Signed], Field(min_length=1), Tag("<mapping>")],
        by_shape("a number, or a mapping of frequencies to numbers"),
    ] = 1
    """The sensitivity coefficient, with its sign; or one for each frequency."""
    type: Literal["A", "B"] | None = None
    """How it was evaluated. Default: A for repeats, otherwise B."""
    dof: Annotated[float, Field(ge=1)] | None = None
    """Its degrees of freedom. Default: n − 1 for repeats, otherwise infinite."""
    group: Text | None = None
    """Components of one group are also combined by themselves."""
    when: dict[str, Text] = {}
    """It counts only under these choices of the options."""


class Correlation(Section):
    """The correlation of two components."""

    between: Annotated[
        list[Text], require(lambda names: len(set(names)) == len(names) == 2, "must name two components")
    ]
    """Their names."""
    coefficient: Annotated[float, Field(ge=-1, le=1)]
    """The correlation coefficient."""


class Rounding(Section):
    """How totals are rounded up for reporting."""

    decimals: Annotated[int, Field(ge=0, le=15)] | None = None
    """The decimals. Default: two significant digits."""


class FieldTerms(Section):
    """What both kinds of sound field need."""

    levels: _Levels
    """Repeated mean sound pressure levels, dB."""
    above_background: Annotated[float, Field(ge=0.01, le=300)]
    """ΔL: the level above the background, dB."""
    background_s: _Size
    """The standard deviation of the background level, dB."""
    positions_s: _Size
    """The standard deviation of the level over the microphone and source positions, dB."""
    microphone_positions: _Count
    """How many."""
    source_positions: _Count = 1
    """How many."""
    meter_class: Annotated[int, Field(ge=1, le=2)] = 1
    """The sound level meter's class: 1 or 2."""
    audible_tones: bool = False
    """Whether the source has audible tones."""


class Environment(Section):
    """The environmental correction K2, and how it was found."""

    value: Annotated[float, Field(ge=0, le=100)]
    """K2 in dB."""
    method: Literal["reference-source", "reverberation-time", "two-surfaces"]
    """How it was found."""
    u_measured: _Size | None = None
    """reference-source: the standard uncertainty of its measured level, dB."""
    u_calibration: _Size | None = None
    """reference-source: that of its calibration, dB."""
    reverberation_time: _Above0 | None = None
    """reverberation-time: T in s."""
    u_reverberation_time: _Size | None = None
    """reverberation-time: u(T) in s."""
    inner_area: _Above0 | None = None
    """two-surfaces: S1 in m²."""
    outer_area: _Above0 | None = None
    """two-surfaces: S2 in m², larger than S1."""
    u_inner_area: _Size | None = None
    """two-surfaces: u(S1) in m²."""
    level_difference: Annotated[float, Field(ge=0.01, le=300)] | None = None
    """two-surfaces: D, the level on S1 less that on S2, dB."""
    u_level_difference: _Size | None = None
    """two-surfaces: u(D) in dB."""


class FreeField(FieldTerms):
    """A measurement in an essentially free field (Annex A)."""

    surface: Literal["hemisphere", "box"]
    """The measurement surface."""
    source_dimension: _Above0
    """d0: the source's characteristic dimension, m."""
    radius: _Above0 | None = None
    """hemisphere: r in m."""
    distance: _Above0 | None = None
    """box: the measurement distance d in m."""
    area: _Above0 | None = None
    """box: the surface's area S in m²."""
    position_tolerance: _Size
    """Δr: the semi-range of the radius or distance, m."""
    k2: Environment
    """The environmental correction."""
    c3: _Size = 0
    """The air absorption correction C3 in dB."""
    c3_by_iso_9613: bool = True
    """Whether C3 was calculated by ISO 9613-1."""


class DiffuseField(FieldTerms):
    """A measurement in a reverberation room (Annex B). It needs `frequency` and `temperature` beside it."""

    volume: _Above0
    """The room's volume V in m³."""
    surface_area: _Above0
    """The room's surface S in m²."""
    reverberation_time: _Above0
    """T in s."""


class SoundPower(Section):
    """A sound power level (ISO 5114-1). sigma_R0 comes from a field's budget, `sigma_R0` or `method`, in that order."""

    method: Text | None = None
    """The method, such as iso-3744, whose typical sigma_R0 is used or shown."""
    frequency: _Above0 | None = None
    """The band's nominal frequency in hertz. Default: the A-weighted level."""
    sigma_R0: _Size | None = None
    """A known sigma_R0 in dB."""
    sigma_tot: _Size | None = None
    """A round robin's s_R in dB, from which sigma_R0 is found."""
    free_field: FreeField | None = None
    """The parameters of a free-field measurement."""
    diffuse_field: DiffuseField | None = None
    """The parameters of a diffuse-field measurement."""
    sigma_omc: _Size | None = None
    """The standard deviation of the operating and mounting conditions, dB. Or give `omc_repeats`."""
    omc_repeats: _Levels | None = None
    """Levels measured with the mounting and operation set up afresh each time, dB."""
    temperature: Annotated[float, Field(gt=-273.15, le=1000)] | None = None
    """The air temperature in °C."""
    static_pressure: Annotated[float, Field(ge=10, le=200)] | None = None
    """In kPa. With the temperature it gives the corrections C1 and C2."""
    level: _Signed | None = None
    """The measured sound power level, dB."""
    limit: _Signed | None = None
    """A limit on the level, dB. It makes U one-sided."""


class BudgetFile(Section):
    """An uncertainty budget."""

    format: FormatVersion
    """The version of this format: 1."""
    title: Text | None = None
    """What it is a budget of."""
    provenance: Text | None = None
    """Where its figures come from."""
    unit: Text | None = None
    """The unit of the result."""
    template: Text | None = None
    """A bundled budget, such as sound-level-meter, or a file beside this one, to start from."""
    options: dict[str, Annotated[Texts, Field(min_length=1)]] = {}
    """In a template: each option's choices, the default first. In a budget that uses one: the choice."""
    components: Annotated[list[Component], Field(max_length=500)] = []
    """The sources of uncertainty."""
    correlations: list[Correlation] = []
    """Pairs of components that are correlated."""
    coverage_factor: _Above0 | None = None
    """A stated k. Default: 2."""
    coverage_probability: Annotated[float, Field(ge=0.5, le=0.999999)] | None = None
    """Such as 0.95, in place of k, which then comes from the Welch-Satterthwaite degrees of freedom."""
    report: Rounding | None = None
    """How the totals are rounded up."""
    sound_power: SoundPower | None = None
    """A sound power level's parameters. Any components add to its sigma_R0."""

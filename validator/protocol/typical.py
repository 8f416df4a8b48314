"""rules/sound-power.yaml: the figures of ISO 5114-1."""

from functools import cache

from validator.files.folders import BUNDLED
from validator.protocol.document import Document
from validator.protocol.fields import FormatVersion, NonNegative, Positive, Section, Text
from validator.protocol.selection import Interval


class Band(Interval):
    """A run of bands."""

    sigma: Positive
    """The typical sigma_R0 in dB."""


class TypicalMethod(Section):
    """One method of determining sound power."""

    title: Text
    """The standard and its variant."""
    a_weighted: Positive
    """The typical sigma_R0 of the A-weighted level, in dB."""
    bands: list[Band] = []
    """The typical sigma_R0 by nominal frequency in hertz."""


class SoundPowerFigures(Section):
    """The figures of the standard on the uncertainty of sound power levels."""

    format: FormatVersion
    """The version of this format: 1."""
    standard: Text
    """The standard and its edition."""
    provenance: Text
    """Where the figures were taken from."""
    two_sided_coverage_factor: Positive
    """For an interval about a level."""
    one_sided_coverage_factor: Positive
    """For a comparison with a limit."""
    fixed_terms: dict[str, NonNegative]
    """Standard uncertainties in dB."""
    fractions: dict[str, NonNegative]
    """Standard uncertainties as fractions of their quantity."""
    methods: dict[str, TypicalMethod]
    """The methods, by the name that budgets and protocols use."""


@cache
def sound_power_figures() -> SoundPowerFigures:
    document = Document((BUNDLED / "rules" / "sound-power.yaml").read_bytes(), "sound-power.yaml")
    return document.require(document.validate(SoundPowerFigures), "The sound power figures")


def typical_sigma(method: str, hertz: float | None) -> float | None:
    """For a band, or A-weighted where there is no frequency. None for a band that the standard does not list."""
    typical = sound_power_figures().methods[method]
    return (
        typical.a_weighted if hertz is None else next((band.sigma for band in typical.bands if band.holds(hertz)), None)
    )

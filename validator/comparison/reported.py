"""Each laboratory's U as it stands in its file, with whatever coverage factor. The score En takes that."""

from validator.comparison.folder import Comparison
from validator.mapping.draft import Mapper
from validator.mapping.interpretation import interpret

Ratios = dict[tuple[str, int, str], float]
"""By quantity, row and participant: the stated coverage factor over the protocol's, where they differ."""


def coverage_ratios(comparison: Comparison) -> Ratios:
    """A checked result holds only its converted U, so each file is read again by the map that it was checked with."""
    protocol, mapper, ratios = comparison.protocol, Mapper(comparison.protocol), {}
    for source in comparison.files[0]:
        name = source.participant or ""
        for record in interpret(mapper, source.content, {}, comparison.submissions[name].map).reading.records:
            for quantity, entry in record.entries.items():
                if entry.coverage and record.key is not None:
                    ours, stated = entry.coverage
                    ratios[quantity, protocol.positions[record.key], name] = float(stated / ours)
    return ratios

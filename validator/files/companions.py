"""What the checker saves to be sent with a file: its map, and its verdict."""

from pathlib import PurePosixPath

VERDICT_MARK = '<meta name="generator" content="comparison-validator verdict">'


def map_name(name: str) -> str:
    """A file's map stands beside it: LAB-A.map.yaml for LAB-A.xlsx."""
    return str(PurePosixPath(name).with_suffix(".map.yaml"))


def is_saved_verdict(content: object) -> bool:
    return isinstance(content, bytes) and VERDICT_MARK.encode() in content[:4000]


def maps_among(names: list[str]) -> dict[int, int]:
    """By a file's place in the list, that of its map. Where two share a name, nothing says whose a map is."""
    wanted = [map_name(name) if PurePosixPath(name).name and not name.endswith(".map.yaml") else "" for name in names]
    return {n: names.index(own) for n, own in enumerate(wanted) if wanted.count(own) == names.count(own) == 1 and own}

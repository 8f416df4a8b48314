import pytest

from tests.support import protocol


def limits(table, hertz, unit="dB"):
    source = f"format: 1\nid: X\naxes:\n  f: {{unit: Hz, values: [{hertz}, 1000.5]}}\nquantities:\n  x: {{unit: '{unit}', limits: {table}}}\n"
    found = protocol(source.replace("1000.5", "500" if hertz != 500 else "1000")).limits["x"].get((hertz,))
    return found and tuple(None if x is None else float(x) for x in (found.lower, found.upper, found.max_uncertainty))


@pytest.mark.parametrize(
    ("hertz", "limit", "maximum"),
    [
        (31.5, 0.3, 0.2),
        (63, 0.3, 0.2),
        (125, 0.3, 0.2),
        (160, 0.25, 0.15),
        (1250, 0.25, 0.15),
        (1600, 0.35, 0.25),
        (4000, 0.35, 0.25),
        (8000, 0.45, 0.35),
        (16000, 0.5, 0.5),
    ],
)
def test_iec_60942_class_1_level_at_its_range_ends(hertz, limit, maximum):
    assert limits("iec-60942-2017/class-1/sound-pressure-level", hertz) == (-limit, limit, maximum)


def test_other_rows_of_iec_60942():
    assert limits("iec-60942-2017/class-1/short-term-fluctuation", 63) == (-0.2, 0.2, 0.15)
    assert limits("iec-60942-2017/class-ls/distortion", 250, "%") == (None, 2, 0.5)
    assert limits("iec-60942-2017/class-2/sound-pressure-level", 1000) == (-0.4, 0.4, 0.35)
    assert limits("iec-60942-2017/class-2/sound-pressure-level", 125) is None


def test_iec_61672_has_asymmetric_and_one_sided_limits():
    first, second = (f"iec-61672-1-2013/class-{n}/frequency-weighting" for n in (1, 2))
    assert [limits(first, f) for f in (10, 16, 1000, 6300, 16000)] == [
        (None, 3, 0.6),
        (-4, 2, 0.6),
        (-0.7, 0.7, 0.6),
        (-2, 1.5, 0.7),
        (-16, 2.5, 1),
    ]
    assert [limits(second, f) for f in (63, 8000, 10000)] == [(-2, 2, 0.6), (-5, 5, 0.7), (None, 5, 0.7)]

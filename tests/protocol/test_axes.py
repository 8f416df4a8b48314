import pytest

from tests.support import K1, K5, S2, protocol


@pytest.mark.parametrize(
    ("source", "axis", "written", "point"),
    [
        *((K5, "frequency", text, 105.925) for text in ("105.93", "105.925", "105.9", "105.92537", "106")),
        (K5, "frequency", "8414.0", 8413.951),
        (K5, "frequency", "1.99526", 1.995),
        (K5, "frequency", "106.2", None),
        (K5, "frequency", "8000", None),
        (K1, "frequency", "630", 630),
        (K1, "frequency", "600", None),
        (S2, "nominal_frequency", "1995.26", 2000),
        (S2, "nominal_frequency", "32", None),
        (S2, "nominal_frequency", "1005.1", None),
        (S2, "level_setting", "94.0", 94),
        (S2, "level_setting", "94.02", None),
    ],
)
def test_which_number_is_which_point(source, axis, written, point):
    assert protocol(source).axes[axis].find(written) == point


def test_the_series():
    assert protocol(K1).axes["frequency"].points[:6] == [63, 80, 100, 125, 160, 200]
    assert (len(protocol(K1).axes["frequency"].points), len(protocol(K5).axes["frequency"].points)) == (23, 119)
    assert float(protocol(S2).axes["nominal_frequency"].exact_values[2000]) == pytest.approx(1995.2623, abs=1e-4)

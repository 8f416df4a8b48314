"""Base-10 frequency bands. Step n is 1000·10^(n/40) Hz; its nominal value is the R40 preferred number (ISO 3)."""

import math
from decimal import Decimal

STEPS = {"octave": 12, "1/3": 4, "1/6": 2, "1/12": 1}

_R40 = (
    *(100, 106, 112, 118, 125, 132, 140, 150, 160, 170, 180, 190, 200, 212, 224, 236, 250, 265, 280, 300),
    *(315, 335, 355, 375, 400, 425, 450, 475, 500, 530, 560, 600, 630, 670, 710, 750, 800, 850, 900, 950),
)


def exact(step: int) -> Decimal:
    return 1000 * Decimal(10) ** (Decimal(step) / 40)


def nominal(step: int) -> Decimal:
    decade, place = divmod(step, 40)
    return Decimal(_R40[place]).scaleb(decade + 1)


def step_of(hertz: float) -> int | None:
    """The step that a nominal or rounded exact frequency stands for."""
    if hertz <= 0:
        return None
    step = round(40 * math.log10(hertz / 1000))
    is_nominal = math.isclose(hertz, nominal(step), rel_tol=1e-9)
    return step if is_nominal or math.isclose(hertz, 1000 * 10 ** (step / 40), rel_tol=0.003) else None

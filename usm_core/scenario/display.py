"""How a parameter is offered to a person: its symbol, and the values at which a slider stops."""

import math
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Display:
    """Without one, a parameter gets a box, or a menu if it is a choice, under More."""

    symbol: str = ""
    #: Round numbers, so that every position of the slider is one. Without any there is no slider.
    stops: tuple[float, ...] = ()
    #: A "driver" is shown once its mechanism is chosen under "What drives change?".
    place: Literal["top", "main", "driver", "more", "nowhere"] = "more"
    #: What one might type, where that is not obvious.
    example: str = ""
    #: Whether it is a menu whose entries depend on the rest of the scenario.
    has_own_menu: bool = False


def logarithmic(low: float, high: float, digits: tuple[float, ...]) -> tuple[float, ...]:
    """From low to high, the numbers that are one of `digits` times a power of ten."""
    decades = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    values = (float(f"{digit}e{decade}") for decade in decades for digit in digits)
    return tuple(value for value in values if low <= value <= high)


ROUND = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
SHARES = (0, 0.01, 0.02, 0.03, *(step / 20 for step in range(1, 21)))
SMALL = logarithmic(1e-4, 1, (1, 2, 3, 5))
SIGNED = (*(-value for value in reversed(SMALL)), 0, *SMALL)
# Even numbers suit a regular network of any degree.
SIZES = (2, 4, 6, 8, *logarithmic(10, 5000, (1, 1.2, 1.6, 2, 2.4, 3, 4, 5, 6, 8)))
DEGREES = (*range(1, 11), 12, 14, 16, 20, 24, 30, 40)
LENGTHS = (*range(1, 10), *logarithmic(10, 1000, (1, 1.5, 2, 3, 5, 7)))

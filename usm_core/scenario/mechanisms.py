"""What a scenario adds to the paper's neutral model, and the rules between those parameters."""

import math

from ..support.errors import ScenarioError
from .parameters import Parameters


def has_preferences(scenario: Parameters) -> bool:
    """Whether each group favours a variant of its own."""
    return scenario.favoured == "own" and bool(scenario.selection)


def uses_groups(scenario: Parameters) -> bool:
    return scenario.outgroup != 1 or has_preferences(scenario)


def classes_are_groups(scenario: Parameters) -> bool:
    return scenario.classes.casefold() == scenario.grouping.casefold()


def favourite(scenario: Parameters) -> int:
    """The favoured variant, counted from 1. Under preferences it is the first group's."""
    return 1 if scenario.favoured == "own" else scenario.favoured


def drivers_of_change(scenario: Parameters) -> list[str]:
    """The parameters in use that no stationary theory covers."""
    names = ("momentum", "lifespan", "selection", "regularisation")
    return [name for name in names if getattr(scenario, name)]


def non_neutral_parameters(scenario: Parameters) -> list[str]:
    """The parameters in use that the paper's neutral model does not have."""
    of_attention = [name for name in ("prestige", "outgroup") if getattr(scenario, name) != 1]
    return drivers_of_change(scenario) + of_attention


def memory_of(scenario: Parameters) -> float:
    return scenario.memory or min(1.0, 3 * scenario.lam)


def largest_trend(scenario: Parameters) -> float:
    """How far the quick average can get ahead of the belief, when all speech changes at once."""
    ratio = scenario.lam / memory_of(scenario)
    # This is exp(-lam t) - exp(-memory t) at its peak, without the loss of digits.
    return (1 - ratio) * math.pow(ratio, ratio / (1 - ratio))


def check(s: Parameters) -> None:
    if s.V > 2 and (name := next((n for n in ("regularisation", "momentum") if getattr(s, n)), "")):
        raise ScenarioError(
            f"{name} is defined for two variants, but V is {s.V}. Use V = 2, or {name} = 0.",
            *(name, "V", "M"),
        )
    if favourite(s) > s.V:
        raise ScenarioError(
            f"favoured is {s.favoured}, but there are only V = {s.V} variants.",
            *("favoured", "V", "M"),
        )
    if s.V > 2 and s.selection < 0:
        raise ScenarioError(
            f"A negative selection is defined for two variants, but V is {s.V}. Use a positive "
            "one, and choose the variant with favoured.",
            *("selection", "V", "M"),
        )
    if s.favoured == "own" and s.selection < 0:
        raise ScenarioError(
            f"favoured = own needs a selection of 0 or more, but it is {s.selection:g}.",
            *("selection", "favoured"),
        )
    if s.momentum and memory_of(s) <= s.lam:
        raise ScenarioError(
            f"Momentum needs a memory above lam, but memory is {memory_of(s):g} and lam is "
            f"{s.lam:g}. A trend is a quick average's lead over a slow one.",
            *("memory", "lam", "momentum"),
        )
    if s.plasticity and not s.lifespan:
        raise ScenarioError(
            f"plasticity is {s.plasticity:g}, but speakers have no age. Give a lifespan too.",
            *("plasticity", "lifespan"),
        )

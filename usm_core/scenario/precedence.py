"""How one parameter bears on another: the defaults that it implies, and what it displaces.

Python, the command line, saved files and the dashboard all follow these rules.
"""

import math
from collections.abc import Collection, Mapping
from typing import Any, TypeVar

from ..networks import FAMILIES, GROUPINGS, Network
from . import names
from .parameters import FAMILY_PARAMETERS, FIELDS, by_true_names, checked

T = TypeVar("T")


def defaults_for(given: Mapping[str, Any]) -> dict[str, Any]:
    """The value that each parameter takes if it is left out, beside these checked values."""
    defaults = {name: field.default for name, field in FIELDS.items()}
    network = given.get("network", defaults["network"])
    if isinstance(network, Network):
        defaults["N"] = network.size
    else:
        defaults["N"] = FAMILIES[network].fixed_size or defaults["N"]
        defaults |= FAMILIES[network].defaults_for(given.get("N", defaults["N"]))
    if given.get("weighted"):
        defaults["schedule"] = "random"
    defaults["V"] = len(given.get("variants", ())) or defaults["V"]
    if "M" in given:
        defaults |= {"q": None, "V": len(given["M"])}
    if "camp" in given:
        defaults["x0"] = "camps"
    return defaults


def without_defaults(values: Mapping[str, Any], among: Collection[str] = FIELDS) -> dict[str, Any]:
    """The same scenario, less those values `among` these names that would hold anyway.

    Files and links spell out defaults, which must not be mistaken for choices.
    """
    given = checked(values)
    defaults = defaults_for(given)
    # A change during the run may take away the weights or the matrix that implied these.
    needed = ("schedule", "V") if given.get("changes") else ()
    return {
        name: value
        for name, value in given.items()
        if name not in among or name in needed or value != defaults[name]
    }


def overlay(kept: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Lay `changes` over `kept`, dropping the kept values that cannot stand beside them."""
    kept, changes = by_true_names(kept), by_true_names(changes)
    # A graph is converted once, here.
    changes |= (new := checked(changes))
    dropped: set[str] = set()
    if "network" in changes:
        network = new.get("network", FIELDS["network"].default)
        family = FAMILIES[network] if isinstance(network, str) else None
        dropped |= set(FAMILY_PARAMETERS) - set(family.defaults if family else ())
        dropped.add("weighted" if family and not family.fixed_size else "N")
    if new.get("weighted") and kept.get("schedule") == "sweep":
        dropped.add("schedule")
    if "camp" in new and kept.get("x0") != "camps":
        dropped.add("x0")
    if new.get("x0", "camps") != "camps":
        dropped.add("camp")
    if "lifespan" in changes and "lifespan" not in new:
        dropped.add("plasticity")
    if "M" in new:
        dropped |= {"q", "V"}
    if isinstance(M := kept.get("M"), list | tuple) and (
        "q" in new or new.get("V", len(M)) != len(M)
    ):
        # The matrix goes, but the number of variants that it stood for stays.
        dropped.add("M")
        kept = {"V": len(M), **kept}
    if len(new.get("variants", ())) > kept.get("V", math.inf):
        dropped.add("V")
    V = len(new.get("M", ())) or new.get("V")
    if V and kept.get("variants"):
        kept["variants"] = names.Names(names.read(kept["variants"])[:V])
    return {name: value for name, value in kept.items() if name not in dropped} | changes


def without_network(values: Mapping[str, T]) -> dict[str, T]:
    """The values without the network and those chosen for it, ready for another network."""
    chosen = {"network", *FAMILY_PARAMETERS, "weighted", "camp", "prestigious"}
    chosen |= {name for name in ("classes", "grouping") if values.get(name) not in GROUPINGS}
    return {name: value for name, value in values.items() if name not in chosen}

"""A pinned run: the USM under other settings, but always under the live run's seed."""

from usm_core import Scenario, ScenarioError
from usm_core.engines import Engine
from usm_core.scenario.parameters import FAMILY_PARAMETERS

from ...controls.form import CONTROLS
from ...controls.resolving import overlaid, resolve_edits
from ...server import links, models, uploads
from ...server.messages import Texts

#: Its name among the engines.
NAME = "pinned"
#: A label with more settings than this would crowd the legend.
MOST_NAMED = 3


def engines_with(query: str, pin: str | None) -> dict[str, Engine]:
    """The engines of a scenario, and the pinned run's if there is one."""
    pinned = {NAME: models.engines_of(links.from_query(pin))["usm"]} if pin else {}
    return models.engines_of(links.from_query(query)) | pinned


def resolve(scenario: Scenario, pin: str | None, edits: Texts | None) -> Scenario | None:
    """What stays pinned, or with `edits`, what is pinned now: the scenario with those changes."""
    if edits is None:
        return links.from_query(pin).replace(seed=scenario.seed) if pin else None
    if "seed" in edits:
        raise ScenarioError("Nothing is pinned. A pinned run has the live run's seed.")
    resolved = resolve_edits(_texts(scenario), edits, "link")
    if resolved.messages:
        raise ScenarioError(f"Nothing is pinned. {' '.join(resolved.messages.values())}")
    return resolved.scenario.replace(seed=scenario.seed, variants=None, V=resolved.scenario.V)


def edits_for(pinned: Scenario, scenario: Scenario) -> Texts:
    """The edits from which `resolve` gives `pinned` again. A link holds these."""
    ours, theirs = _texts(scenario), _texts(pinned)
    differing = {name: text for name, text in theirs.items() if text != ours[name]}
    kept = overlaid(ours, differing)
    edits = {
        name: text
        for name, text in theirs.items()
        if name in differing or (kept.get(name) != text and text not in ("", _default(name)))
    }
    # A link must say something, or it would have no pin.
    return edits or {"N": ours["N"]}


def label(pinned: Scenario, scenario: Scenario) -> str:
    ours, theirs = _texts(scenario), _texts(pinned)
    differing = {name: text for name, text in theirs.items() if text and text != ours[name]}
    named = []
    if differing.pop("network", None):
        named.append(pinned.network if isinstance(pinned.network, str) else "your file")
    unnamed = ["replicas", *(FAMILY_PARAMETERS if named else ())]
    named += [
        f"{CONTROLS[name].symbol or name} = {text if len(text) < 20 else '…'}"
        for name, text in differing.items()
        if name not in unnamed
    ]
    listed = named[:MOST_NAMED] + ["…"] * (len(named) > MOST_NAMED)
    return f"{NAME}: {', '.join(listed)}" if listed else NAME


def _texts(scenario: Scenario) -> Texts:
    """The pinned run has no names of its own, since the live run's label both."""
    values = {name: value for name, value in scenario if name not in ("changes", "variants")}
    return {name: uploads.text(value) for name, value in values.items()}


def _default(name: str) -> str:
    return uploads.text(links.DEFAULTS[name])

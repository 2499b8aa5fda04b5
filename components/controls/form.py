"""The controls, declared as data. Their names and explanations are the parameters' own."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from usm_core.networks import FAMILIES
from usm_core.plots.style import ENGINE_STYLES
from usm_core.scenario.parameters import FIELDS, choices

from ..server import limits
from .presets import PRESETS
from .widgets import select


def _logarithmic(low: float, high: float, digits: tuple[float, ...]) -> tuple[float, ...]:
    decades = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    values = (float(f"{digit}e{decade}") for decade in decades for digit in digits)
    return tuple(value for value in values if low <= value <= high)


_ROUND = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
_SHARES = (0, 0.01, 0.02, 0.03, *(step / 20 for step in range(1, 21)))
_SMALL = _logarithmic(1e-4, 1, (1, 2, 3, 5))
_SIGNED = (*(-value for value in reversed(_SMALL)), 0, *_SMALL)
# Even numbers suit a regular network of any degree.
_SIZES = (2, 4, 6, 8, *_logarithmic(10, limits.LARGEST["N"], (1, 1.2, 1.6, 2, 2.4, 3, 4, 5, 6, 8)))

WORDS = {name: family.title[0].upper() + family.title[1:] for name, family in FAMILIES.items()} | {
    "sb": "Sample, then bias",
    "bs": "Bias, then sample",
    "sweep": "Sweep",
    "random": "Random",
    "token": "Token",
    "biss": "BISS",
    "external": "External",
    "utterance": "Clip the utterance",
}
WORDS |= {engine: name[0].upper() + name[1:] for engine, (name, _) in ENGINE_STYLES.items()}


@dataclass(frozen=True)
class Control:
    """A menu if the parameter is a choice; otherwise a box, and a slider if it has stops."""

    name: str
    symbol: str = ""
    #: A slider's value is an index into these, so that every position is a round number.
    stops: tuple[float, ...] = ()
    example: str = ""
    #: A menu whose entries depend on the network, and so come with the scene.
    open_menu: bool = False
    #: A name and an explanation, where the page uses the parameter in a way of its own.
    wording: tuple[str, str] | None = None
    words: Mapping[str, str] = field(default_factory=dict)

    @property
    def input_id(self) -> str:
        """Of its menu or its box. The page's script watches the sliders itself."""
        return f"{self.name}-{'menu' if choices(self.name) or self.open_menu else 'box'}"


MAIN = (
    Control("network"),
    Control("weighted", open_menu=True),
    Control("N", "N", _SIZES),
    Control("k", "k", (*range(1, 11), 12, 14, 16, 20, 24, 30, 40)),
    Control("rewire", "", _SHARES),
    Control("groups", "", tuple(range(2, 13))),
    Control("mixing", "", _SHARES),
    Control(
        "L", "L", (*range(1, 10), *_logarithmic(10, limits.LARGEST["L"], (1, 1.5, 2, 3, 5, 7)))
    ),
    Control("lam", "λ", _logarithmic(0.001, 1, _ROUND)),
    Control("h", "h", _SHARES),
    Control("q", "q", (0, *_logarithmic(1e-6, 0.5, _ROUND))),
)
MORE = (
    Control(
        "engine",
        wording=("Overlay", "A further limit to draw beside the USM and sHMF."),
        words={"usm": "None", "shmf": "sHMF (always shown)"},
    ),
    Control("limiter"),
    Control("classes", open_menu=True),
    Control("selection", "s", (0, *_SMALL)),
    Control("favoured", open_menu=True),
    Control("regularisation", "a", _SIGNED),
    Control("prestige", "", _logarithmic(0.01, 100, (1, 2, 5))),
    Control("prestigious", open_menu=True),
    Control("T", "T"),
    Control("replicas"),
    Control("x0", "x₀", example="consensus, uniform, random, camps, 0.3"),
    Control("camp", open_menu=True),
    Control("V", "V"),
    Control("M", "M", example="[[0.999, 0.002], [0.001, 0.998]]"),
    Control("order"),
    Control("schedule"),
    Control("integrator"),
    Control("dt", "dt"),
    Control("seed"),
)
CONTROLS = {control.name: control for control in MAIN + MORE}
STOPS = {name: control.stops for name, control in CONTROLS.items()}
INPUT_IDS = [control.input_id for control in CONTROLS.values()]


def in_control_words(message: str) -> str:
    """A message of the library's, with each parameter called what its control is called."""

    def reword(match: re.Match[str]) -> str:
        if not match["name"]:
            return match[0]
        control = CONTROLS[match["name"]]
        title = control.wording[0] if control.wording else FIELDS[control.name].title
        return control.symbol or str(title)

    return _PARAMETER_IN_PROSE.sub(reword, message)


# What is in quotes is the visitor's own. Names that are English words as well are taken for the
# parameter only where a sentence is about its value.
_PARAMETER_IN_PROSE = re.compile(
    r"""(?<!\w)'[^']*'|"[^"]*"|\b(?P<name>(?:lam|x0|replicas|rewire)\b"""
    r"|(?:weighted|camp|^engine)(?= is | must | needs ))"
)


def panel(
    more: tuple[Control, ...] = MORE, with_presets: bool = True, folded: bool = False
) -> Component:
    presets = {key: title for key, (title, _) in PRESETS.items()}
    preset = select("preset-menu", "Preset", presets, placeholder="Your own settings")
    return html.Details(
        [
            html.Summary("Settings"),
            html.Div(
                html.Div([html.Label("Preset", htmlFor="preset-menu"), preset], className="line"),
                className="control",
                hidden=not with_presets,
            ),
            *map(_row, MAIN),
            html.Details([html.Summary("More"), *map(_row, more)], id="more"),
        ],
        id="controls",
        open=not folded,
    )


def _row(control: Control) -> Component:
    name, parameter = control.name, FIELDS[control.name]
    title, explanation = control.wording or (parameter.title, parameter.description)
    spoken = f"{control.symbol} {title}".strip()
    first_id = control.input_id
    if first_id.endswith("-menu"):
        entry = select(
            first_id, spoken, {word: (WORDS | dict(control.words))[word] for word in choices(name)}
        )
    else:
        entry = dmc.TextInput(
            id=first_id, value="", debounce=True, size="xs", spellCheck=False, autoComplete="off"
        )
    symbol = html.Var(control.symbol) if control.symbol else None
    label = html.Label([symbol, " " if symbol else None, title], htmlFor=first_id)
    parts: list[Any] = [
        html.Div([label, entry], className="line wide" if control.example else "line")
    ]
    if control.stops:
        parts.append(
            dmc.Slider(
                id=f"{name}-slider",
                min=0,
                max=len(control.stops) - 1,
                step=1,
                value=0,
                updatemode="drag",
                label=None,
                size="sm",
                thumbSize=15,
                thumbLabel=spoken,
            )
        )
    if control.example:
        explanation = f"{explanation} Try {control.example}."
    own: list[Any] = []
    if name == "network":
        own = [" ", html.Button("Open a file…", id="open-network", className="link")]
    parts.append(html.P([explanation, *own], className="explanation"))
    parts.append(html.P(id=f"{name}-message", className="message", role="alert"))
    return html.Div(parts, id=f"{name}-control", className="control")

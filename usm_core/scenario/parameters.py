"""Every parameter's name, range, default and explanation, written once.

Flags, JSON keys, URL parameters and the dashboard's controls are all derived from these fields.
`Scenario` adds the rules that involve several of them.
"""

import difflib
import sys
from collections.abc import Mapping
from numbers import Integral
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, InstanceOf, ValidationError

from ..networks import FAMILIES, Network, convert
from ..networks.readers import read_network
from ..support.errors import ScenarioError, quote
from ..tables.sources import is_frame
from . import display, names
from .display import Display, logarithmic
from .labelled import ByLabel, by_label, is_labelled

T = TypeVar("T")

MOST_EDGES = 100_000_000
DEFAULT_N, DEFAULT_Q = 10, 0.001

Share = Annotated[float, Field(ge=0, le=1)]
# Without fail_fast, a long list of wrong numbers costs an error for each.
Shares = Annotated[tuple[Share, ...], Field(fail_fast=True)]
Matrix = Annotated[tuple[Shares, ...], Field(fail_fast=True)]
EngineName = Literal["usm", "shmf", "dirichlet", "weak-noise", "deterministic", "kramers-moyal"]
NamedStart = Literal["consensus", "uniform", "random", "camps"]


#: The parameters that can change during a run.
LIVE = (
    *("L", "lam", "h", "q", "M", "order", "schedule", "weighted", "integrator", "limiter", "dt"),
    *("selection", "favoured", "regularisation", "prestige", "prestigious"),
    *("outgroup", "momentum", "memory", "plasticity"),
)
MOST_CHANGES = 10_000


class Change(dict[str, Any]):
    """A time `t`, with new values of LIVE parameters, or a speaker to `plant` a `variant` in."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    @property
    def settings(self) -> dict[str, Any]:
        return {name: value for name, value in self.items() if name in LIVE}


def _field(
    default: Any, title: str, description: str, shown: Display | None = None, **bounds: Any
) -> Any:
    field: Any = Field(default, title=title, description=description, **bounds)
    field.metadata.append(shown or Display())
    return field


class Parameters(BaseModel):
    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, arbitrary_types_allowed=True
    )

    network: str | Network = _field(
        "regular", "Network", "Who talks to whom.", Display(place="main", has_own_menu=True)
    )
    N: int = _field(
        DEFAULT_N,
        "Speakers",
        "How many people are in the group.",
        Display("N", display.SIZES, "main"),
        ge=2,
        le=50_000_000,
    )
    k: int | None = _field(
        None,
        "Neighbours",
        "Ties per speaker, on average.",
        Display("k", display.DEGREES, "main"),
        ge=1,
        le=50_000_000,
    )
    rewire: float | None = _field(
        None,
        "Shortcuts",
        "Share of ties moved to a stranger.",
        Display("", display.SHARES, "main"),
        ge=0,
        le=1,
    )
    groups: int | None = _field(
        None,
        "Groups",
        "The number of communities.",
        Display("", tuple(range(2, 13)), "main"),
        ge=2,
        le=10_000,
    )
    mixing: float | None = _field(
        None,
        "Mixing",
        "Share of ties between groups.",
        Display("", display.SHARES, "main"),
        ge=0,
        le=1,
    )
    weighted: bool = _field(
        False,
        "Weights",
        "Draw ties in proportion to their weight.",
        Display(place="main", has_own_menu=True),
    )
    L: int = _field(
        2,
        "Utterance length",
        "Words per turn; fewer means more drift.",
        Display("L", display.LENGTHS, "main"),
        ge=1,
        le=10**7,
    )
    lam: float = _field(
        0.1,
        "Learning rate",
        "How far one exchange moves a belief.",
        Display("λ", logarithmic(0.001, 1, display.ROUND), "main"),
        gt=0,
        le=1,
    )
    h: float = _field(
        0.5,
        "Attention",
        "Weight on the other's speech, not one's own.",
        Display("h", display.SHARES, "main"),
        ge=0,
        le=1,
    )
    q: float | None = _field(
        DEFAULT_Q,
        "Error rate",
        "Chance that a word comes out wrong.",
        Display("q", (0, *logarithmic(1e-6, 0.5, display.ROUND)), "main"),
        ge=0,
        le=1,
    )
    V: int = _field(2, "Variants", "Ways of saying the same thing.", Display("V"), ge=2, le=1024)
    variants: InstanceOf[names.Names] | None = _field(
        None, "Words", "Ways to say one thing, between commas.", Display(place="top")
    )
    M: Matrix | None = _field(
        None,
        "Error matrix",
        "Replaces q. Column w: what variant w comes out as.",
        Display("M", example="[[0.999, 0.002], [0.001, 0.998]]"),
    )
    selection: float = _field(
        0.0,
        "Selection",
        "The favoured variant is heard as this much commoner.",
        Display("s", (0, *display.SMALL), "driver"),
        ge=-1,
        le=10,
    )
    favoured: Annotated[int, Field(ge=1, le=1024)] | Literal["own"] = _field(
        1,
        "Favoured",
        "The variant that selection helps.",
        Display(place="driver", has_own_menu=True),
    )
    regularisation: float = _field(
        0.0,
        "Regularisation",
        "Listeners exaggerate the majority.",
        Display("a", display.SIGNED),
        ge=-1,
        le=1,
    )
    prestige: float = _field(
        1.0,
        "Prestige",
        "How much more a prestigious voice counts.",
        Display(stops=logarithmic(0.01, 100, (1, 2, 5))),
        ge=0.001,
        le=1000,
    )
    prestigious: str = _field(
        "hubs",
        "Prestigious",
        "The group that has prestige.",
        Display(has_own_menu=True),
        max_length=400,
    )
    outgroup: float = _field(
        1.0,
        "Outsiders",
        "How much a voice from another group counts.",
        Display("", (0, *logarithmic(0.001, 100, (1, 2, 5))), "driver"),
        ge=0,
        le=1000,
    )
    grouping: str = _field(
        "community",
        "Grouped by",
        "What makes speakers one group.",
        Display(place="driver", has_own_menu=True),
        max_length=200,
    )
    momentum: float = _field(
        0.0,
        "Momentum",
        "How strongly speakers follow a trend.",
        Display("b", (*(step / 4 for step in range(13)), 4, 5), "driver"),
        ge=0,
        le=100,
    )
    memory: float | None = _field(
        None,
        "Memory",
        "How fast the sense of a trend renews.",
        Display("γ", logarithmic(0.002, 1, display.ROUND), "driver"),
        gt=0,
        le=1,
    )
    lifespan: int | None = _field(
        None,
        "Lifespan",
        "Updates until a child takes one's place.",
        Display("", logarithmic(10, 10_000, (1, 2, 3, 5)), "driver"),
        ge=1,
        le=10**6,
    )
    plasticity: float | None = _field(
        None,
        "Plasticity",
        "Share of life in which one learns fast.",
        Display("", logarithmic(0.01, 10, (1, 1.5, 2, 3, 5)), "driver"),
        ge=0.001,
        le=1000,
    )
    x0: NamedStart | Share | InstanceOf[ByLabel] | Shares | Matrix = _field(
        "consensus",
        "Start",
        "Beliefs at t = 0; a number is everyone's x1.",
        Display("x₀", example="consensus, uniform, random, camps, 0.3"),
    )
    camp: str | None = _field(
        None,
        "Second camp",
        "The group that starts on variant 2.",
        Display(has_own_menu=True),
        max_length=400,
    )
    changes: tuple[InstanceOf[Change], ...] = _field(
        (), "Changes", "What happens during the run.", Display(place="nowhere")
    )
    T: int = _field(
        10_000, "Duration", "Network updates in one run.", Display("T"), ge=0, le=10**15
    )
    order: Literal["sb", "bs"] = _field("sb", "Order", "Sample then bias, or bias then sample.")
    schedule: Literal["sweep", "random"] = _field(
        "sweep", "Schedule", "Each tie once per update, or ties at random."
    )
    engine: EngineName = _field("usm", "Engine", "The model, or a limit of it.")
    classes: str = _field(
        "degree",
        "Classes",
        "How the sHMF groups the speakers.",
        Display(has_own_menu=True),
        max_length=200,
    )
    limiter: Literal["biss", "external", "utterance"] = _field(
        "biss", "Weak-noise limiter", "What keeps Gaussian noise in range."
    )
    integrator: Literal["token", "biss"] = _field(
        "token", "sHMF integrator", "Real tokens, or the paper's BISS."
    )
    dt: float | None = _field(
        None,
        "Time step",
        "For the sHMF and Kramers–Moyal; automatic if unset.",
        Display("dt"),
        ge=1e-6,
        le=1,
    )
    replicas: int = _field(1, "Runs", "Independent repeats on one network.", ge=1, le=10**9)
    seed: int | None = _field(
        None, "Seed", "Fixes the network and every random draw.", ge=0, le=2**64 - 1
    )


FIELDS = Parameters.model_fields
FAMILY_PARAMETERS = ("k", "rewire", "groups", "mixing")
#: These hold a user's own names, so 2020 and 007 are text.
TEXT_PARAMETERS = ("classes", "grouping", "camp", "prestigious", "variants")
_SPELLINGS = {"lambda": "lam", "λ": "lam"} | {name.lower(): name for name in FIELDS}

_RULES = {
    "network": f"one of {', '.join(FAMILIES)}, or your own "
    "(a file; in Python, read_network(FILE), a DataFrame or a NetworkX graph)",
    "prestigious": "hubs, or a class such as k=3, community=1 or ATTRIBUTE=VALUE",
    "camp": "a class such as k=3, community=1 or ATTRIBUTE=VALUE",
    "changes": 'a list such as [{"t": 500, "q": 0.01}, {"t": 900, "plant": "0", "variant": 2}]',
    "variants": "two or more names, such as dived,dove",
    "favoured": "a whole number from 1 to 1,024, or own",
    "grouping": "community, or the name of a node attribute",
    "weighted": "true or false",
    "classes": "degree, community, all, or the name of a node attribute",
    "M": "a square matrix of numbers from 0 to 1, such as [[0.99, 0.02], [0.01, 0.98]]",
    "x0": f"{', '.join(get_args(NamedStart))}, a number from 0 to 1, a list of beliefs, or "
    "beliefs by speaker's label",
}


def choices(name: str) -> tuple[str, ...]:
    """The words that a parameter takes; none if it is not a choice."""
    if name == "network":
        return tuple(FAMILIES)
    annotation = FIELDS[name].annotation
    return get_args(annotation) if get_origin(annotation) is Literal else ()


def display_of(name: str) -> Display:
    return next(each for each in FIELDS[name].metadata if isinstance(each, Display))


def is_whole(name: str) -> bool:
    annotation = FIELDS[name].annotation
    return int in (annotation, *get_args(annotation))


def rule(name: str, largest: int | None = None) -> str:
    """What a parameter must be, in words that complete "N must be ..."."""
    if name in _RULES:
        return _RULES[name]
    if words := choices(name):
        return f"one of {', '.join(words)}"
    bounds = {
        key: f"{getattr(bound, key):,}"
        for bound in FIELDS[name].metadata
        for key in ("ge", "gt", "le")
        if hasattr(bound, key)
    }
    if largest:
        bounds["le"] = f"{largest:,}"
    kind = "a whole number" if is_whole(name) else "a number"
    if "gt" in bounds:
        return f"{kind} above {bounds['gt']} and at most {bounds['le']}"
    return f"{kind} from {bounds['ge']} to {bounds['le']}"


def checked(values: Mapping[str, Any], largest: Mapping[str, int] | None = None) -> dict[str, Any]:
    """The values that are not None, each checked on its own and in the form its field holds.

    A caller with lower limits of its own gives them in `largest`, for the messages to quote.
    """
    values = by_true_names(values)
    given = {name: _plain(name, value) for name, value in values.items()}
    given = {name: value for name, value in given.items() if value is not None}
    try:
        parsed = Parameters(**given)
    except ValidationError as error:
        name = str(error.errors()[0]["loc"][0])
        raise _out_of_range(name, values[name], (largest or {}).get(name)) from None
    return {name: getattr(parsed, name) for name in given}


def parameter_named(name: str) -> str:
    """The true name of a parameter that is spelled in any letter case, or as lambda."""
    spelled = str(name).strip().lower()
    if spelled in _SPELLINGS:
        return _SPELLINGS[spelled]
    close = difflib.get_close_matches(spelled, _SPELLINGS, n=1, cutoff=0.7)
    hint = f"Did you mean {_SPELLINGS[close[0]]}?" if close else f"Use {', '.join(FIELDS)}."
    raise ScenarioError(f"There is no parameter {quote(name)}. {hint}", name)


def true_name(name: str) -> str:
    """Like `parameter_named`, but any other name is left as it is."""
    return _SPELLINGS.get(name.strip().lower(), name)


def by_true_names(values: Mapping[str, T]) -> dict[str, T]:
    spellings: dict[str, str] = {}
    for spelled in values:
        name = parameter_named(spelled)
        if (earlier := spellings.setdefault(name, spelled)) != spelled:
            raise ScenarioError(
                f"{quote(earlier)} and {quote(spelled)} are the same parameter. Give one.", name
            )
    return {name: values[spelled] for name, spelled in spellings.items()}


def _out_of_range(name: str, value: Any, largest: int | None = None) -> ScenarioError:
    return ScenarioError(f"{name} must be {rule(name, largest)}, but is {quote(value)}.", name)


def _change(given: Any) -> Change:
    if isinstance(given, Mapping):
        # Here T is the time of the change, and not the run's duration.
        true = {key: true_name(str(key)) for key in given}
        true = {key: name if name in LIVE else name.lower() for key, name in true.items()}
        if len(set(true.values())) == len(true):
            given = {true[key]: value for key, value in given.items()}
    keys = set(given) if isinstance(given, Mapping) else set()
    whole = all(
        isinstance(given[key], Integral) and 0 <= given[key] <= 10**15
        for key in keys & {"t", "variant"}
    )
    if not ("t" in keys and whole and keys - {"t", *LIVE} in (set(), {"plant", "variant"})):
        raise ScenarioError(
            f"A change has a time t, and new values of {', '.join(LIVE)}, or plant and variant, "
            f"but one is {quote(given)}.",
            "changes",
        )
    settings = {name: given[name] for name in LIVE if name in keys}
    try:
        settings |= checked(settings)
    except ScenarioError as error:
        raise ScenarioError(f"In the change at t = {given['t']}: {error}", "changes") from None
    planted = (
        {"plant": str(given["plant"]), "variant": int(given["variant"])} if "plant" in keys else {}
    )
    return Change({"t": int(given["t"]), **settings, **planted})


def _plain(name: str, value: Any) -> Any:
    """Turn graphs, tables, NumPy values and words in any case into what the fields hold."""
    if name == "variants" and value is not None:
        return names.read(value.tolist() if isinstance(value, np.ndarray) else value)
    if name == "x0" and is_labelled(value):
        return by_label(value)
    if isinstance(value, str):
        others = {"x0": get_args(NamedStart), "prestigious": ("hubs",), "favoured": ("own",)}
        words = others.get(name) or choices(name)
        value = value.strip().lower() if value.strip().lower() in words else value
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, bool) and name != "weighted":
        raise _out_of_range(name, value)
    if name in TEXT_PARAMETERS and isinstance(value, int):
        return str(value)
    if name == "changes" and isinstance(value, list | tuple) and len(value) <= MOST_CHANGES:
        return tuple(sorted(map(_change, value), key=lambda change: change["t"]))
    if name != "network" or value is None or isinstance(value, Network):
        return value
    if isinstance(value, dict):
        return convert.from_json(value)
    # Whoever holds a graph has imported NetworkX; nobody else should wait for that import. While
    # another thread is in the middle of it, the module is there but has no Graph yet.
    if isinstance(value, getattr(sys.modules.get("networkx"), "Graph", ())):
        return convert.from_networkx(value)
    if is_frame(value):
        return read_network(value)
    if not isinstance(value, str) or value not in FAMILIES:
        raise _out_of_range(name, value)
    return value

"""The scenario file: JSON with every value in force, so that it outlives a change of default.

Version 2 adds `given`, the parameters that were chosen rather than left at their defaults, and
`vary`, the values of a sweep.
"""

import json
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from ..networks import Network, convert
from ..networks.ties import FileLimits
from ..support import files
from ..support.errors import ScenarioError, quote
from ..version import __version__
from .parameters import FAMILY_PARAMETERS, FIELDS, Parameters, by_true_names
from .precedence import without_defaults

FORMAT_VERSION = 2
_NOT_PARAMETERS = ("version", "release", "given", "vary")


class Saved(NamedTuple):
    #: Those that were given.
    parameters: dict[str, Any]
    #: Empty unless the file describes a sweep.
    vary: dict[str, list[Any]]


def to_json(scenario: Parameters) -> dict[str, Any]:
    """Every value in force, defaults included."""
    return {name: _plain(value) for name, value in scenario if value is not None}


def given_json(scenario: Parameters) -> dict[str, Any]:
    """Only the values that were given, so that `replace` treats a reloaded copy alike."""
    given = scenario.model_fields_set
    return {name: value for name, value in to_json(scenario).items() if name in given}


def _plain(value: Any) -> Any:
    return convert.to_json(value) if isinstance(value, Network) else value


def file_text(scenario: Parameters, vary: Mapping[str, list[Any]] | None = None) -> str:
    content = {"version": FORMAT_VERSION, "release": __version__, **to_json(scenario)}
    content["given"] = [name for name in FIELDS if name in scenario.model_fields_set]
    if vary:
        content["vary"] = {name: list(map(_plain, values)) for name, values in vary.items()}
    return json.dumps(content) + "\n"


def read(path: files.StrPath) -> Saved:
    return saved_in(files.read_json(path), path)


def saved_in(data: Any, path: files.StrPath, limits: FileLimits | None = None) -> Saved:
    """What a scenario file's JSON holds. `limits` bound a network that is written out in it."""
    if not isinstance(data, dict):
        raise ScenarioError(
            f'{path} must hold a JSON object such as {{"N": 100}}, but holds {quote(data)}.'
        )
    about = {key.lower(): value for key, value in data.items() if key.lower() in _NOT_PARAMETERS}
    files.check_version(path, about.get("version", 1), FORMAT_VERSION)
    parameters = by_true_names({k: v for k, v in data.items() if k.lower() not in about})
    if isinstance(parameters.get("network"), dict):
        parameters["network"] = convert.from_json(parameters["network"], limits)
    spelled_out = _spelled_out(about, path)
    # A bad value is for Scenario to report, since a flag may yet replace it.
    with suppress(ScenarioError):
        parameters = without_defaults(parameters, spelled_out)
    vary = about.get("vary", {})
    if not isinstance(vary, dict) or not all(
        isinstance(some, list) and some for some in vary.values()
    ):
        raise ScenarioError(
            f'In {path}, "vary" must be such as {{"q": [0.001, 0.01]}}, but is {quote(vary)}.'
        )
    return Saved(parameters, by_true_names(vary))


def _spelled_out(about: Mapping[str, Any], path: files.StrPath) -> Collection[str]:
    """The parameters that the file may name without anyone having chosen them."""
    if "given" not in about:
        # Version 1 did not say which were chosen. Without a release the file is a person's work,
        # and then only a family's own defaults belong to the family rather than to her.
        return FIELDS if "release" in about else FAMILY_PARAMETERS
    given = about["given"]
    if not isinstance(given, list) or not all(isinstance(name, str) for name in given):
        raise ScenarioError(f'In {path}, "given" must list parameters, but is {quote(given)}.')
    return set(FIELDS) - set(by_true_names(dict.fromkeys(given)))

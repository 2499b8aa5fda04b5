"""A scenario spelled as a URL's query string."""

from collections.abc import Collection, Mapping
from typing import Any
from urllib.parse import parse_qsl, urlencode

from usm_core import Scenario, ScenarioError
from usm_core.scenario.parameters import FAMILY_PARAMETERS, FIELDS, by_true_names, checked
from usm_core.scenario.spelling import parse

from . import cache, limits, uploads

#: On the dashboard, `replicas` is the number of runs in the histogram.
DEFAULTS = {name: field.default for name, field in FIELDS.items()} | {"replicas": 1000}

_ALWAYS = ("network", "N", *FAMILY_PARAMETERS, "L", "lam", "h", "q", "seed")


def to_query(scenario: Scenario, always: Collection[str] = ()) -> str:
    """The main parameters, those in `always`, and any other that is not at its default."""
    texts = {
        name: uploads.text(value)
        for name, value in scenario
        if value is not None and (name in _ALWAYS or name in always or value != DEFAULTS[name])
    }
    return urlencode(texts, safe=",")


def values_of(texts: Mapping[str, str]) -> dict[str, Any]:
    """Each parameter parsed, and checked on its own against the model's and the server's limits."""
    limits.check_texts(texts)
    values = {name: parse(name, text) for name, text in by_true_names(texts).items()}
    if isinstance(name := values.get("network"), str) and name.startswith(uploads.PREFIX):
        values["network"] = uploads.find(name)
    values = checked(values, limits.LARGEST)
    limits.check_values(values)
    return {"replicas": DEFAULTS["replicas"]} | values


def from_query(query: str) -> Scenario:
    """The scenario of a query that `to_query` wrote."""
    return cache.shared.get(("scenario", query), lambda: _read(query))


def _read(query: str) -> Scenario:
    limits.at_most(len(FIELDS), query.count("&") + 1, "parameters")
    texts = dict(parse_qsl(query))
    if "changes" in texts or (scenario := Scenario(**values_of(texts))).seed is None:
        raise ScenarioError("The scenario needs a seed, and no changes: the page plays those.")
    return scenario

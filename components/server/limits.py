"""How much one visitor may ask of the server."""

import json
from collections.abc import Mapping
from typing import Any

from usm_core import Scenario, ScenarioError
from usm_core.fitting.counts import CountLimits
from usm_core.networks import FAMILIES
from usm_core.networks.ties import FileLimits
from usm_core.scenario import family_parameters
from usm_core.scenario.mechanisms import uses_groups

from . import config

_SET = config.read()

LARGEST = {
    "N": _SET.max_speakers,
    "groups": 50,
    "V": 8,
    "L": 1_000,
    "T": 10**9,
    "lifespan": 100_000,
    "replicas": _SET.max_runs,
}
EDGES = _SET.max_ties
#: More than any network within these limits has degrees.
CLASSES = 650
#: Finding communities takes about a second at this many ties.
DETECTION_EDGES = 8_000
#: The exact q* usually takes about a second at this many speakers.
EXACT_SPEAKERS = 500
#: Dense networks and extreme settings take far longer, and are given up after this much work.
MOMENTS_SECONDS, Q_STAR_SECONDS = 0.75, 2
SWEEP_POINTS, CELL_RUNS = 40, min(10_000, _SET.max_runs)
FILE_BYTES, CACHE_BYTES = _SET.max_upload_mb * 10**6, _SET.cache_mb * 10**6
#: A file of the largest size, in base64, and some room.
REQUEST_BYTES = FILE_BYTES * 4 // 3 + 2_000_000
#: A scenario as text. The longest has a belief written out for every speaker.
TEXT_LENGTH = 1_000_000
#: In a request: the entries of one object, and the values in all. A weighted tie takes three.
FIELDS, ITEMS = 100, 500_000
#: The most CPU that one network update of one engine may need.
UPDATE_MILLISECONDS = 500

_ELSEWHERE = "The command line and the Python library go further."

COUNTS_FILE = CountLimits(FILE_BYTES, 5 * FILE_BYTES, _ELSEWHERE, 200_000, 100, 1_000, 20_000)
NETWORK_FILE = FileLimits(FILE_BYTES, 5 * FILE_BYTES, _ELSEWHERE, 100_000, LARGEST["N"], EDGES)


def at_most(most: int, found: int, what: str, *parameters: str) -> None:
    if found > most:
        raise ScenarioError(
            f"The dashboard takes up to {most:,} {what}, but this needs {found:,}. {_ELSEWHERE}",
            *parameters,
        )


def check_texts(texts: Mapping[str, str]) -> None:
    """Before they are parsed, which costs microseconds for every number."""
    longest = sorted(texts, key=lambda name: -len(texts[name]))[:1]
    at_most(TEXT_LENGTH, sum(map(len, texts.values())), "characters in a scenario", *longest)
    for name, text in texts.items():
        at_most(LARGEST["N"] * LARGEST["V"], text.count(",") + 1, "numbers in a list", name)


def check_values(values: Mapping[str, Any]) -> None:
    for name, largest in LARGEST.items():
        at_most(largest, values.get(name, 0), f"for {name}", name)
    at_most(LARGEST["V"], len(values.get("M", ())), "variants", "M")
    at_most(LARGEST["V"], len(values.get("variants", ())), "variants", "variants")


def check_edges(edges: int) -> None:
    at_most(EDGES, edges, "ties", "k", "N")


def check_network(scenario: Scenario) -> None:
    network = scenario.network
    if isinstance(network, str):
        edges, given = (
            FAMILIES[network].edges(family_parameters(scenario)),
            network == "communities",
        )
    else:
        edges, given = len(network.edges), "community" in network.attributes
    check_edges(edges)
    prestigious = scenario.prestigious if scenario.prestige != 1 else ""
    groups = {"classes": scenario.classes, "camp": scenario.camp or "", "prestige": prestigious}
    groups["grouping"] = scenario.grouping if uses_groups(scenario) else ""
    for parameter, name in groups.items():
        if name.startswith("community") and not given:
            at_most(DETECTION_EDGES, edges, "ties when it looks for communities", parameter)


def check_upload(network: dict[str, Any]) -> None:
    """The browser must be able to send it back along with any request."""
    content = json.dumps(network, ensure_ascii=False).encode()
    at_most(NETWORK_FILE.file_bytes, len(content), "bytes of ties, labels and attributes")
    at_most(ITEMS * 3 // 4, content.count(b","), "numbers, labels and attributes in a network")


def check_items(content: bytes) -> None:
    at_most(ITEMS, content.count(b","), "values in a request")


def check_cost(seconds: float) -> None:
    suspects = ("dt", "engine", "integrator", "V", "k", "N")
    at_most(UPDATE_MILLISECONDS, round(1000 * seconds), "ms of work per update", *suspects)

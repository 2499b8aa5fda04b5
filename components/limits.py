"""How much one visitor may ask of the server."""

import json
from collections.abc import Mapping
from typing import Any

from usm_core import Scenario, ScenarioError
from usm_core.networks import FAMILIES
from usm_core.networks.ties import Limits
from usm_core.scenario import shape_of

LARGEST = {"N": 5_000, "groups": 50, "V": 8, "L": 1_000, "T": 10**9, "replicas": 100_000}
EDGES = 100_000
#: More than any network within these limits has degrees.
CLASSES = 650
#: Finding communities takes about a second at this many ties.
DETECTION_EDGES = 8_000
#: The exact q* takes about a second at this many speakers.
EXACT_SPEAKERS = 500
SWEEP_POINTS, CELL_RUNS = 40, 10_000
#: A file of the largest size, in base64, and some room.
REQUEST_BYTES = 14_000_000
#: The most CPU that one network update of one engine may need.
UPDATE_SECONDS = 0.5

_ELSEWHERE = "The command line (usm run) and the Python library go further."

NETWORK_FILE = Limits(10_000_000, 50_000_000, 100_000, LARGEST["N"], EDGES, _ELSEWHERE)


def check_values(values: Mapping[str, Any]) -> None:
    for name, largest in LARGEST.items():
        if values.get(name, 0) > largest:
            raise ScenarioError(
                f"The dashboard takes {name} up to {largest:,}, but {name} is {values[name]:,}. "
                + _ELSEWHERE,
                name,
            )
    if len(values.get("M", ())) > LARGEST["V"]:
        raise ScenarioError(
            f"The dashboard takes up to {LARGEST['V']} variants, but M has {len(values['M'])}. "
            + _ELSEWHERE,
            "M",
        )


def check_network(scenario: Scenario) -> None:
    network = scenario.network
    if isinstance(network, str):
        edges, given = FAMILIES[network].edges(shape_of(scenario)), network == "communities"
    else:
        edges, given = len(network.edges), "community" in network.attributes
    check_edges(edges)
    groups = [
        scenario.classes,
        scenario.camp or "",
        scenario.prestigious * (scenario.prestige != 1),
    ]
    if not given and any(name.startswith("community") for name in groups):
        _check_detection(edges)


def check_upload(network: dict[str, Any]) -> None:
    """The browser must be able to send it back along with any request."""
    if (size := len(json.dumps(network, ensure_ascii=False).encode())) > (
        most := NETWORK_FILE.file_bytes
    ):
        raise ScenarioError(
            f"The network's ties, labels and attributes take {size:,} bytes, and the dashboard "
            f"holds {most:,}. " + _ELSEWHERE
        )


def check_classes(count: int) -> None:
    if count > CLASSES:
        raise ScenarioError(
            f"The dashboard takes up to {CLASSES} classes, but there are {count:,}. " + _ELSEWHERE,
            "classes",
        )


def check_points(count: int) -> None:
    if count > SWEEP_POINTS:
        raise ScenarioError(
            f"The dashboard sweeps up to {SWEEP_POINTS} values, but there are {count:,}. "
            "usm sweep goes further."
        )


def check_cell_runs(runs: int) -> None:
    if runs > CELL_RUNS:
        raise ScenarioError(
            f"This page takes up to {CELL_RUNS:,} runs in a cell, but there are {runs:,}. "
            "usm sweep goes further."
        )


def check_edges(edges: int) -> None:
    if edges > EDGES:
        raise ScenarioError(
            f"The dashboard takes up to {EDGES:,} ties, but this network has {edges:,}. "
            + _ELSEWHERE,
            "k",
            "N",
        )


def _check_detection(edges: int) -> None:
    if edges > DETECTION_EDGES:
        raise ScenarioError(
            f"The dashboard looks for communities among up to {DETECTION_EDGES:,} ties, but this "
            f"network has {edges:,}. " + _ELSEWHERE,
            "classes",
            "prestige",
            "prestigious",
            "camp",
        )


def check_cost(seconds: float) -> None:
    if seconds > UPDATE_SECONDS:
        raise ScenarioError(
            f"One update would take about {seconds:.1f} s, and the dashboard allows "
            f"{UPDATE_SECONDS} s. " + _ELSEWHERE,
            *("dt", "engine", "integrator", "V", "k", "N"),
        )

"""Print what theory predicts for a scenario."""

import argparse
import json
import math
from dataclasses import asdict
from typing import Any

from ..scenario import network_of
from ..theory.closed_forms import predict_on
from ..theory.verdict import caveats, verdict
from .flags import add_scenario, scenario_from

_MEANINGS = {
    "r": "noise strength, lam / (L N)",
    "q_star": "conventions emerge below this error rate",
    "alpha": "parameter of the stationary Beta or Dirichlet",
    "regime": "shape of the stationary density",
    "concentration": "alpha, by variant",
    "mean": "of each variant's share",
    "variance": "of each variant's share",
    "relaxation_time": "in network updates",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("--json", action="store_true", help="print JSON, with null for infinity")


def execute(options: argparse.Namespace) -> None:
    scenario = scenario_from(options)
    network = network_of(scenario.replace(seed=scenario.seed or 0))
    prediction = predict_on(scenario, network)
    values = asdict(prediction)
    sentence = ": ".join(verdict(scenario, network, prediction))
    notes = caveats(scenario, network, prediction)
    if options.json:
        print(json.dumps(_finite(values | {"verdict": sentence, "notes": notes}), indent=2))
        return
    print(sentence, end="\n\n")
    for name, meaning in _MEANINGS.items():
        print(f"  {name:<16} {_show(values[name]):<18} {meaning}")
    print("", *notes, sep="\n")


def _finite(value: Any) -> Any:
    """JSON has no infinity."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _show(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_show, value))
    return f"{value:.4g}" if isinstance(value, float) else value or "none"

"""A file from a visitor: a saved scenario, or a network."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from usm_core import ScenarioError
from usm_core.networks import Network, convert
from usm_core.networks.readers.files import read_files
from usm_core.networks.readers.options import Options
from usm_core.networks.readers.plan import Preview
from usm_core.scenario import Scenario
from usm_core.scenario.parameters import FIELDS, true_name
from usm_core.scenario.scenario_file import Saved, saved_in
from usm_core.scenario.spelling import spell
from usm_core.support import files
from usm_core.tables.sources import File

from ...server import limits, uploads
from ...server.messages import Message, Texts, validated
from ..resolving import resolve_edits
from .saving import Vary


class Opened(Message):
    """The edits that put a file on the page."""

    edits: Texts
    #: Whether the file is a whole scenario, and not only a network.
    fresh: bool = False
    vary: Vary | None = None


class Reading(NamedTuple):
    opened: Opened
    summary: Sequence[str]
    #: The network, for the browser to keep.
    upload: dict[str, Any] | None


def read(file: File, options: Options, nodes: File | None, preview: Preview) -> Reading:
    if saved := _as_scenario(file.data):
        return _open_scenario(saved)
    network = read_files(file, options, limits.NETWORK_FILE, nodes, preview)
    name, upload = _admit(network)
    return Reading(Opened(edits={"network": name}), network.sentences(False), upload)


def _admit(network: Network) -> tuple[str, dict[str, Any]]:
    """Named as any worker will name it, once it has come back from the browser."""
    upload = convert.to_json(network)
    limits.check_upload(upload)
    return uploads.name_of(uploads.admit(upload)), upload


def _as_scenario(data: bytes) -> Saved | None:
    if not re.match(rb"[\s\0\xef\xbb\xbf\xfe\xff]*\{", data[:100]):
        return None
    try:
        found = files.parse_json(data, "the file")
    except ScenarioError:
        return None
    is_network = {"nodes", "links", "edges", "elements", "graph"} & {key.lower() for key in found}
    if is_network or FIELDS.keys().isdisjoint(map(true_name, found)):
        return None
    return saved_in(found, "The file", limits.NETWORK_FILE)


def _open_scenario(saved: Saved) -> Reading:
    scenario = Scenario(**saved.parameters)
    edits = {name: uploads.text(getattr(scenario, name)) for name in scenario.model_fields_set}
    upload = None
    if isinstance(scenario.network, Network):
        edits["network"], upload = _admit(scenario.network)
    # A file is opened whole or not at all, so that a refused one leaves the run untouched.
    if messages := resolve_edits({}, edits, "link").messages:
        raise ScenarioError(" ".join(messages.values()))
    count = len(scenario.changes)
    summary = [f"A scenario with {count:,} change{'s' * (count != 1)} during its run."]
    if len(saved.vary) > 1:
        raise ScenarioError("The page sweeps one parameter, and this file more. Use usm sweep.")
    vary = None
    for name, values in saved.vary.items():
        vary = validated(Vary, {"name": name, "values": ", ".join(map(spell, values))})
        summary.append("It holds a sweep too, which the Phase diagram page opens.")
    return Reading(Opened(edits=edits, fresh=True, vary=vary), summary, upload)

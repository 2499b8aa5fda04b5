"""A file from a visitor: a saved scenario, or a network."""

import base64
import re
from typing import Any

from pydantic import Field

from usm_core import ScenarioError, files
from usm_core.networks import Network, convert
from usm_core.networks.readers import read_bytes
from usm_core.networks.readers.options import OPTIONS, Options
from usm_core.parameters import FIELDS
from usm_core.scenario import Scenario, parameters_in

from .. import limits, uploads
from ..form.settle import settle
from ..wire import Few, Message


class Request(Message):
    content: str = Field(max_length=limits.REQUEST_BYTES)
    options: Few


def answer(request: Request) -> dict[str, Any]:
    """The edits that put the file on the page, and the network for the browser to keep."""
    try:
        data = base64.b64decode(request.content, validate=True)
    except ValueError:
        raise ScenarioError("Malformed request: the content is not base64.") from None
    options = Options(**{name: request.options.get(name, "").strip() or None for name in OPTIONS})
    if saved := _as_scenario(data):
        return _open_scenario(saved)
    read = read_bytes(data, options, limits.NETWORK_FILE)
    name, upload = _admit(read)
    return {"edits": {"network": name}, "upload": upload, "summary": read.sentences(False)}


def _admit(network: Network) -> tuple[str, dict[str, Any]]:
    """Named as any worker will name it, once it has come back from the browser."""
    upload = convert.to_json(network)
    limits.check_upload(upload)
    return uploads.name_of(uploads.admit(upload)), upload


def _as_scenario(data: bytes) -> dict[str, Any] | None:
    if not re.match(rb"[\s\0\xef\xbb\xbf\xfe\xff]*\{", data[:100]):
        return None
    try:
        found = files.parse_json(data, "the file")
    except ScenarioError:
        return None
    is_network = {"nodes", "links", "edges", "elements", "graph"} & {key.lower() for key in found}
    return parameters_in(found, "The file") if set(found) & set(FIELDS) and not is_network else None


def _open_scenario(parameters: dict[str, Any]) -> dict[str, Any]:
    if isinstance(parameters.get("network"), dict):
        parameters["network"] = convert.from_json(parameters["network"], limits.NETWORK_FILE)
    scenario = Scenario(**parameters)
    edits = {name: uploads.text(getattr(scenario, name)) for name in scenario.model_fields_set}
    upload = None
    if isinstance(scenario.network, Network):
        edits["network"], upload = _admit(scenario.network)
    if scenario.replicas == 1:
        # One run is what is on screen. The histogram keeps its own number.
        edits.pop("replicas", None)
    # A file is opened whole or not at all, so that a refused one leaves the run untouched.
    if messages := settle({}, edits, "link").messages:
        raise ScenarioError(" ".join(messages.values()))
    count = len(scenario.changes)
    summary = f"A scenario with {count:,} change{'s' * (count != 1)} during its run."
    return {"edits": edits, "upload": upload, "summary": [summary], "isScenario": True}

"""What passes between browser and server. Nothing that arrives is trusted."""

import base64
from typing import Annotated, Any, TypeVar

import numpy as np
import orjson
from flask import Response, request
from numpy.typing import ArrayLike
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from usm_core import ScenarioError
from usm_core.arrays import Floats
from usm_core.engines import Engine
from usm_core.experiments.ensembles import Slice

from . import uploads

#: JavaScript counts exactly up to here.
Time = Annotated[int, Field(ge=0, le=2**53)]


class Message(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True)


class Envelope(Message):
    """Any request may come with the uploaded network that it names."""

    model_config = ConfigDict(extra="allow")
    upload: dict[str, Any] | None = None


class Unfinished(Message):
    """A run too long for one request. The browser sends it back to be continued."""

    t: Time
    state: str

    @staticmethod
    def of(part: Slice) -> dict[str, Any]:
        return {"t": part.t, "state": encode(part.x, "f8")}


M = TypeVar("M", bound=Message)


def receive(kind: type[M]) -> M:
    try:
        envelope = Envelope.model_validate_json(request.get_data())
        if envelope.upload:
            uploads.admit(envelope.upload)
        return kind.model_validate(envelope.model_extra)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"]))[:80] or "body"
        raise ScenarioError(f"Malformed request: {where}: {first['msg']}.") from None


def reply(content: Any, status: int = 200) -> Response:
    # orjson takes contiguous arrays itself, and leaves the others to `default`.
    body = orjson.dumps(content, np.ndarray.tolist, orjson.OPT_SERIALIZE_NUMPY)
    return Response(body, status, mimetype="application/json")


def encode(values: ArrayLike, dtype: str) -> str:
    return base64.b64encode(np.asarray(values).astype(f"<{dtype}").tobytes()).decode()


def decode(text: str, shape: tuple[int, ...]) -> Floats:
    """An array as `encode(x, "f8")` wrote it."""
    try:
        return np.frombuffer(base64.b64decode(text, validate=True), "<f8").reshape(shape)
    except ValueError:
        raise ScenarioError(f"Malformed request: expected an array of shape {shape}.") from None


def decode_state(text: str, engine: Engine) -> Floats:
    """One replica's beliefs."""
    x = decode(text, (1, engine.rows, engine.scenario.V))
    if not (np.all((x >= 0) & (x <= 1)) and np.allclose(x.sum(axis=2), 1)):
        raise ScenarioError("The state holds a belief that is not a distribution.")
    return x

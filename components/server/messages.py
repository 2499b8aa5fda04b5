"""What passes between browser and server. Nothing that arrives is trusted."""

import base64
from typing import Annotated, Any, TypeVar

import numpy as np
import orjson
from flask import Response
from numpy.typing import ArrayLike
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from usm_core import ScenarioError
from usm_core.engines import Engine, State
from usm_core.support.arrays import Floats

from . import limits

#: JavaScript counts exactly up to here.
Time = Annotated[int, Field(ge=0, le=2**53)]


def few(value: Any) -> Any:
    """Pydantic would first work out an error for each entry of a large object."""
    if isinstance(value, dict):
        limits.at_most(limits.FIELDS, len(value), "fields in an object")
    return value


#: A few texts by name, such as a scenario's parameters.
Texts = Annotated[dict[str, str], BeforeValidator(few)]


class Message(BaseModel):
    model_config = ConfigDict(
        extra="forbid", allow_inf_nan=False, frozen=True, str_max_length=limits.TEXT_LENGTH
    )
    _is_small = model_validator(mode="before")(few)

    def to_plotly_json(self) -> dict[str, Any]:
        """This lets a callback return a message, or put one in a `dcc.Store`."""
        return self.model_dump()


class Unfinished(Message):
    """A run too long for one request. The browser sends it back to be continued."""

    t: Time
    state: str

    @staticmethod
    def of(engine: Engine, state: State) -> "Unfinished":
        return Unfinished(t=state.t, state=engine.save(state))


M = TypeVar("M", bound=Message)


def read_request(content: bytes) -> dict[str, Any]:
    limits.check_items(content)
    try:
        fields = orjson.loads(content)
    except orjson.JSONDecodeError as error:
        raise ScenarioError(f"Malformed request: {error}.") from None
    if not isinstance(fields, dict):
        raise ScenarioError("Malformed request: the body must be an object.")
    return fields


def validated(kind: type[M], fields: Any) -> M:
    try:
        return kind.model_validate(fields)
    except ValidationError as error:
        raise malformed(error) from None


def malformed(error: ValidationError) -> ScenarioError:
    first = error.errors()[0]
    where = ".".join(map(str, first["loc"]))[:80] or "body"
    return ScenarioError(f"Malformed request: {where}: {first['msg']}.")


def as_json(content: Any) -> bytes:
    return orjson.dumps(content, _plain, orjson.OPT_SERIALIZE_NUMPY)


def _plain(value: Any) -> Any:
    """What orjson leaves to us: arrays that are not contiguous, components and messages."""
    return value.tolist() if isinstance(value, np.ndarray) else value.to_plotly_json()


def reply(content: Any, status: int = 200) -> Response:
    """Bytes are taken to be JSON already."""
    body = content if isinstance(content, bytes) else as_json(content)
    return Response(body, status, mimetype="application/json")


def encode(values: ArrayLike, dtype: str) -> str:
    return base64.b64encode(np.asarray(values).astype(f"<{dtype}").tobytes()).decode()


def decode(text: str, shape: tuple[int, ...]) -> Floats:
    """An array as `encode(x, "f8")` wrote it."""
    try:
        return np.frombuffer(base64.b64decode(text, validate=True), "<f8").reshape(shape)
    except ValueError:
        raise ScenarioError(f"Malformed request: expected an array of shape {shape}.") from None

"""Plain routes, for the live view's script, which chooses how many requests are in flight."""

from collections.abc import Callable
from dataclasses import dataclass
from hashlib import sha256
from typing import Any, get_type_hints

from flask import Flask, Response, request

from . import admission, uploads
from .cache import shared
from .messages import as_json, read_request, reply, validated


@dataclass(frozen=True)
class Route:
    """POST api/NAME. The annotations of `answer` are the types of its request and its reply."""

    name: str
    answer: Callable[[Any], Any]
    queue: admission.Queue = admission.INTERACTIVE
    #: Whether visitors who ask the same may share one reply, as a class that opens one link does.
    cached: bool = False

    @property
    def types(self) -> tuple[Any, Any]:
        request_type, reply_type = get_type_hints(self.answer).values()
        return request_type, reply_type


def install(server: Flask, route: Route) -> None:
    request_type, _ = route.types

    def answer() -> Response:
        fields = read_request(request.get_data())
        uploads.take_from(fields)
        return reply(as_json(route.answer(validated(request_type, fields))))

    server.add_url_rule(
        f"/api/{route.name}",
        route.name,
        lambda: admitted(answer, route.queue, route.cached),
        methods=["POST"],
    )


def admitted(answer: Callable[[], Response], queue: admission.Queue, cached: bool) -> Response:
    """The answer to the present request, from the cache or when its turn has come."""
    # The body is read first, so that a slow connection holds no place in the queue.
    content = request.get_data()
    key = ("reply", request.path, sha256(content).digest()) if cached else None
    if (body := shared.find(key)) is not None:
        return reply(body)
    with queue.turn():
        # Another request may have computed it while this one waited.
        body = shared.find(key)
        response = queue.run(answer) if body is None else reply(body)
        if cached and body is None and response.status_code == 200:
            shared.keep(key, response.get_data())
    # Successful requests are told to wait too; otherwise one client could hold the queue.
    if queue is admission.BULK and (pause := queue.pause):
        response.headers["Retry-After"] = str(pause)
    return response

"""Students on the Fit page, for `load`. Each fits an example again and again, under new seeds."""

import random
import time
from types import SimpleNamespace

import requests

from app import app
from tests.renderer import Page


class Client:
    """A test client's `post`, over HTTP. It waits when it is told to, as the page does."""

    def __init__(self, address: str) -> None:
        self.address, self.session = address, requests.Session()

    def post(self, route: str, json: dict) -> SimpleNamespace:
        while True:
            reply = self.session.post(self.address + route, json=json, timeout=60)
            if reply.status_code != 429:
                content = reply.json() if reply.status_code == 200 else None
                return SimpleNamespace(status_code=reply.status_code, text=reply.text, json=content)
            time.sleep(float(reply.headers["Retry-After"]) * (0.5 + random.random()))


def fit_until(deadline: float, address: str, student: int) -> list[float]:
    """The seconds that each fit took. Her own seeds keep the server from reusing another's work."""
    seconds: list[float] = []
    while (start := time.monotonic()) < deadline:
        search = f"?example=i-will&seed={1000 * student + len(seconds)}"
        assert Page(app, "/fit", search, Client(address)).fit()
        seconds.append(time.monotonic() - start)
    return seconds

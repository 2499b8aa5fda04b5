"""The lessons that this server offers."""

from pathlib import Path
from urllib.parse import urlencode

from flask import Flask, current_app

from .reading import Lesson, read_folder


def load(server: Flask, own: str, built_in: Path) -> None:
    """The folder is read once, so that a mistake in it stops the server and not the class."""
    # A built-in lesson can only fail by needing more than this server's limits allow.
    found = read_folder(Path(own)) if own else read_folder(built_in, strict=False)
    server.config["LESSONS"] = found


def lessons() -> list[Lesson]:
    found: list[Lesson] = current_app.config["LESSONS"]
    return found


def lesson_named(name: str) -> Lesson | None:
    alike = [lesson for lesson in lessons() if lesson.name.casefold() == name.casefold()]
    return next((lesson for lesson in alike if lesson.name == name), alike[0] if alike else None)


def query_of(lesson: Lesson, index: int = 0) -> str:
    return urlencode({"lesson": lesson.name, "step": index + 1})


def address_of(lesson: Lesson, index: int = 0) -> str:
    return f"lessons?{query_of(lesson, index)}"

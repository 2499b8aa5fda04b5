"""Which steps a student has finished. Her browser keeps this, and the server forgets it."""

from typing import Any, Literal

from dash import dcc
from dash.development.base_component import Component
from pydantic import BaseModel, Field, ValidationError

from .library import lesson_named, lessons
from .reading import Lesson

STORE = "lesson-progress"
MOST_STEPS = 2_000


def store() -> Component:
    return dcc.Store(STORE, storage_type="local")


class Progress(BaseModel):
    version: Literal[1] = 1
    #: Each as its lesson's name and its index, with the latest last.
    finished: list[tuple[str, int]] = Field(default=[], max_length=MOST_STEPS)

    @staticmethod
    def of(stored: Any) -> "Progress":
        """A damaged record counts as none, since it must not keep a student from the lessons."""
        try:
            return Progress.model_validate(stored)
        except ValidationError:
            return Progress()

    def after(self, lesson: Lesson, index: int) -> "Progress":
        others = [step for step in self.finished if step != (lesson.name, index)]
        return Progress(finished=[*others, (lesson.name, index)][-MOST_STEPS:])

    def steps_left(self, lesson: Lesson) -> list[int]:
        return [n for n in range(len(lesson.steps)) if (lesson.name, n) not in self.finished]

    def next_step(self) -> tuple[Lesson, int] | None:
        """The first unfinished step after the latest finished one, going round if need be."""
        name, index = self.finished[-1] if self.finished else ("", 0)
        if not (latest := lesson_named(name)):
            return None
        offered = lessons()
        left = [(at, n) for at, lesson in enumerate(offered) for n in self.steps_left(lesson)]
        later = [step for step in left if step > (offered.index(latest), index)]
        return next(((offered[at], n) for at, n in later or left), None)

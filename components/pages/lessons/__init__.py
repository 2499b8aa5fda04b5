"""The Lessons page: predict, watch the simulation, and read what happened."""

from dash import html
from dash.development.base_component import Component

from ...controls.markup import components_of
from ...controls.shortcuts import shortcut
from ...controls.widgets import attributes, notices
from ...server.addresses import Link
from .. import live
from . import classroom
from .library import address_of, lesson_named, lessons, load
from .reading import Lesson

__all__ = ["HAS_LIVE_VIEW", "SHORTCUTS", "TITLE", "layout", "load"]

TITLE = "Lessons"
HAS_LIVE_VIEW = True
SHORTCUTS = [
    *live.SHORTCUTS,
    shortcut("pagedown", "Go on with the lesson", "#lesson-side .primary", "Page Down"),
    shortcut("pageup", "The step before", "#lesson-back", "Page Up"),
]


def layout(link: Link) -> Component:
    name = link.parameters.get("lesson", "")
    if lesson_named(name):
        return classroom.layout()
    introduction = (
        "Each step asks what you expect, runs the model, and explains what happened. "
        "You need no mathematics beyond percentages."
    )
    contents = [
        html.H2(TITLE),
        html.P(introduction, className="caption"),
        notices(f"There is no lesson named “{name[:100]}” here." if name else ""),
        html.Ol(list(map(_entry, lessons())), id="lesson-list"),
    ]
    return html.Main(contents, id="contents")


def _entry(lesson: Lesson) -> Component:
    steps = len(lesson.steps)
    link = html.A(lesson.title, href=address_of(lesson), **attributes(data_keeps_mode=True))
    parts = [
        html.H3(link),
        html.Div(components_of(lesson.summary), className="prose"),
        html.P(f"{steps} step{'s' * (steps > 1)}", className="note"),
    ]
    return html.Li(parts, className="card")

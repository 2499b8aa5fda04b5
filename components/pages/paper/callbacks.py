"""The Paper page's routes. The browser collects the tasks' results and sends them back together."""

from typing import Any

import numpy as np
from dash import Dash
from pydantic import Field

from usm_core import ScenarioError
from usm_core.experiments.paper import FIGURES, SEED, document, name_of
from usm_core.experiments.paper.figure import Task

from ...server import admission, routes
from ...server.cache import shared
from ...server.messages import Message, decode, encode


class PlanRequest(Message):
    figure: str


class TaskRequest(PlanRequest):
    task: int = Field(ge=0)


class ReportRequest(PlanRequest):
    parts: list[str] = Field(max_length=10_000, fail_fast=True)


def install(app: Dash) -> None:
    routes.script(app, "paper")
    routes.route(app, "paper/plan", PlanRequest, lambda r: {"tasks": len(_tasks(r.figure))})
    routes.route(app, "paper/task", TaskRequest, _part, admission.BULK, cached=True)
    routes.route(app, "paper/report", ReportRequest, _report, admission.SLOW, cached=True)


def _tasks(figure: str) -> list[Task]:
    name = name_of(figure)
    return shared.get(("tasks", name), lambda: FIGURES[name].tasks(SEED))


def _part(request: TaskRequest) -> dict[str, str]:
    tasks = _tasks(request.figure)
    if request.task >= len(tasks):
        raise ScenarioError(f"This figure has no task {request.task}.")
    return {"part": encode(tasks[request.task].run(), "f8")}


def _report(request: ReportRequest) -> dict[str, Any]:
    tasks = _tasks(request.figure)
    if len(request.parts) != len(tasks):
        raise ScenarioError(f"This figure has {len(tasks)} parts, but {len(request.parts)} came.")
    parts = [decode(text, task.shape) for text, task in zip(request.parts, tasks, strict=True)]
    if not all(task.could_give(part) for task, part in zip(tasks, parts, strict=True)):
        raise ScenarioError("A part holds numbers that its task cannot give.")
    with np.errstate(all="ignore"):
        report = FIGURES[name_of(request.figure)].report(tasks, parts, SEED)
    return {
        "html": document.body(report),
        "charts": list(report.charts.values()),
        "csv": report.data.to_csv(index=False, lineterminator="\n"),
    }

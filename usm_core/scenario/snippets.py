"""A scenario as text that runs as it is: Python, or a command for a POSIX shell."""

import json
import shlex
from collections.abc import Mapping
from typing import Any

from .parameters import FIELDS
from .scenario import Scenario
from .scenario_file import given_json
from .spelling import spell

Vary = Mapping[str, list[Any]]


def _unusual(scenario: Scenario, vary: Vary | None) -> dict[str, Any]:
    """A sweep has a default of its own for `replicas`, so there it is always spelled out."""
    values = {n: v for n, v in given_json(scenario).items() if v != FIELDS[n].default}
    return values | ({"replicas": scenario.replicas} if vary else {})


def as_python(scenario: Scenario, vary: Vary | None = None) -> str:
    plain = json.loads(json.dumps(_unusual(scenario, vary)))
    arguments = "".join(f"    {name}={value!r},\n" for name, value in plain.items())
    function, more = ("sweep", f", {dict(vary)!r}") if vary else ("simulate", "")
    return (
        f"from usm_core import Scenario, {function}\n\nscenario = Scenario(\n{arguments})\n"
        f"result = {function}(scenario{more})\nprint(result.to_frame())\n"
    )


def as_command(scenario: Scenario, vary: Vary | None = None) -> str:
    values = _unusual(scenario, vary)
    flags = [f"--{name}={spell(value)}" for name, value in values.items()]
    varied = [f"--vary={name}={','.join(map(spell, some))}" for name, some in (vary or {}).items()]
    start, end = (["usm", "sweep"], [*varied, "--out=sweep"]) if vary else (["usm", "run"], [])
    if isinstance(values.get("network"), dict) or sum(map(len, flags)) > 2000:
        # An argument's length is limited, and standard input's is not.
        return f"{shlex.join([*start, '-', *end])} <<'END'\n{json.dumps(values)}\nEND\n"
    return shlex.join([*start, *flags, *end]) + "\n"

"""A scenario as text that runs as it is: Python, or a command for a POSIX shell."""

import json
import shlex
from typing import Any

from .parameters import FIELDS
from .scenario import Scenario, to_json
from .spelling import spell


def _unusual(scenario: Scenario) -> dict[str, Any]:
    values = to_json(scenario)
    if isinstance(values["network"], dict):
        del values["N"]
    return {name: value for name, value in values.items() if value != FIELDS[name].default}


def as_python(scenario: Scenario) -> str:
    plain = json.loads(json.dumps(_unusual(scenario)))
    arguments = "".join(f"    {name}={value!r},\n" for name, value in plain.items())
    return (
        f"from usm_core import Scenario, simulate\n\nscenario = Scenario(\n{arguments})\nresult = "
        "simulate(scenario)\nprint(result.to_frame())\n"
    )


def as_command(scenario: Scenario) -> str:
    values = _unusual(scenario)
    command = " ".join(["usm run", *(shlex.quote(f"--{k}={spell(v)}") for k, v in values.items())])
    if isinstance(values.get("network"), dict) or len(command) > 2000:
        # An argument's length is limited, and standard input's is not.
        return f"usm run - <<'END'\n{json.dumps(values)}\nEND\n"
    return command + "\n"

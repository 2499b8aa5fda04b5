"""`help` explains every public name. Pytest runs the examples themselves as doctests."""

import dataclasses
import doctest
import inspect
import pickle
import pydoc
import re
import subprocess
import sys

import pytest

import usm_core
from usm_core import Scenario, SweepResult, read_network, reproduce, sweep
from usm_core.experiments.paper import FIGURES
from usm_core.experiments.paper.figure import Finding, Report
from usm_core.experiments.sweeps.outcomes import OUTCOMES
from usm_core.networks import Network
from usm_core.networks.readers.options import OPTIONS
from usm_core.scenario.parameters import FIELDS, rule


def public_things():
    exported = [getattr(usm_core, name) for name in usm_core.__all__ if name != "__version__"]
    found = [Network.labels.fget, Network.summary]
    for thing in *exported, Report, Finding:
        found.append(thing)
        for name in vars(thing) if inspect.isclass(thing) else ():
            member = None if name[0] == "_" else getattr(thing, name)
            if isinstance(member, property) or inspect.isroutine(member):
                found.append(getattr(member, "fget", member))
    return found


every_public_thing = pytest.mark.parametrize("thing", public_things(), ids=lambda t: t.__qualname__)


def section(thing, title):
    text = inspect.cleandoc(thing.__doc__)
    found = re.search(rf"\n\n{title}\n-+\n(.*?)(?=\n\n\w+\n-+\n|\Z)", text, re.DOTALL)
    return found[1] if found else ""


def explained(thing, title):
    """The names in a section that have an indented explanation under them."""
    heads = re.findall(r"^(\S.*)\n    \S", section(thing, title), re.MULTILINE)
    return [name.strip("* ") for head in heads for name in head.split(" : ")[0].split(",")]


@every_public_thing
def test_every_parameter_is_explained_and_no_other(thing):
    names = [name for name in inspect.signature(thing).parameters if name != "self"]
    title = "Attributes" if dataclasses.is_dataclass(thing) else "Parameters"
    assert explained(thing, title) == [name for name in names if name[0] != "_"]


@every_public_thing
def test_the_result_is_explained_if_there_is_one(thing):
    has_result = inspect.isfunction(thing) and thing.__annotations__["return"] not in (None, "None")
    assert bool(explained(thing, "Returns")) == has_result


@every_public_thing
def test_there_is_an_example_that_uses_it(thing):
    examples = doctest.DocTestParser().get_examples(section(thing, "Examples"))
    assert "from usm_core import" in "".join(example.source for example in examples)
    if inspect.isfunction(thing):
        assert any(thing.__name__ in e.source and "import" not in e.source for e in examples)


def test_scenario_s_help_is_short_and_has_every_range_and_default():
    shown = pydoc.render_doc(Scenario, renderer=pydoc.plaintext)
    assert len(shown.splitlines()) < 130 + 3 * len(FIELDS)
    assert "Scenario(*, network='regular', N=10, k=None," in shown
    assert not re.search("BaseModel:|Annotated|model_validate", shown)
    text = " ".join(section(Scenario, "Parameters").split())
    for name, field in FIELDS.items():
        default = "optional" if field.default is None else f"default {field.default!r}"
        assert (
            f"{name} : {default} {field.title}. {field.description} Must be {rule(name)}." in text
        )
    assert "By default 3 for regular" in text


def test_pydantic_s_methods_still_work():
    scenario = Scenario(network="star", N=20)
    assert "model_dump" in dir(scenario)
    assert scenario.model_dump(exclude_unset=True) == {"network": "star", "N": 20}
    assert Scenario.model_validate({"network": "star", "N": 20}) == scenario
    assert Scenario.model_validate_json(scenario.model_dump_json()) == scenario
    assert scenario.model_copy() == pickle.loads(pickle.dumps(scenario)) == scenario
    assert list(Scenario.model_fields) == list(FIELDS)


def test_the_choices_that_help_lists_are_all_there():
    def words(thing, title):
        return re.findall(r"[\w-]+", section(thing, title))

    assert [word for word in words(reproduce, "Parameters") if word in FIGURES] == list(FIGURES)
    assert set(OUTCOMES) <= set(words(SweepResult.plot, "Parameters"))
    choices = {choice for option in OPTIONS.values() for choice in option["choices"]}
    assert choices <= set(words(read_network, "Parameters"))
    columns = sweep(Scenario(T=1, replicas=2, seed=1), {"q": [0.1]}).to_frame().columns
    named = {column.removesuffix("_error") for column in columns} - {"q", "won_2"}
    assert named <= set(words(SweepResult.to_frame, "Returns"))


def test_the_library_works_without_docstrings():
    code = "from usm_core import Scenario; print(Scenario(N=20).N)"
    assert subprocess.check_output([sys.executable, "-OO", "-c", code], text=True).strip() == "20"

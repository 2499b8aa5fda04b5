"""What `help(Scenario)` shows, made from the parameters' declarations so that it stays true."""

import inspect
import textwrap
from typing import TYPE_CHECKING, TypeVar

from pydantic import BaseModel

from ..networks import FAMILIES
from .parameters import FAMILY_PARAMETERS, FIELDS, LIVE, rule

Documented = TypeVar("Documented", bound=type)

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)


class WithoutPydanticInHelp(ModelMetaclass):
    """`help` lists what `dir` gives for a class, and only a metaclass can shorten that.

    Pydantic's methods still work, and `dir` of an instance still has them.
    """

    def __dir__(cls) -> list[str]:
        inherited = set(dir(BaseModel))
        return [name for name in super().__dir__() if name[0] != "_" and name not in inherited]


def with_parameters(cls: Documented) -> Documented:
    """Give a class a keyword for each parameter, and fill in its docstring's {parameters}."""
    keywords = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=field.default)
        for name, field in FIELDS.items()
    ]
    cls.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
    # Under python -OO there are no docstrings.
    if cls.__doc__:
        entries = "\n".join(map(_entry, FIELDS))
        cls.__doc__ = inspect.cleandoc(cls.__doc__).replace("{parameters}", entries)
    return cls


def _entry(name: str) -> str:
    field = FIELDS[name]
    sentences = [f"{field.title}. {field.description} Must be {rule(name)}."]
    if name in FAMILY_PARAMETERS:
        defaults = (
            f"{family.defaults[name]:g} for {key}"
            for key, family in FAMILIES.items()
            if name in family.defaults
        )
        sentences.append(f"By default {', '.join(defaults)}; other networks have no {name}.")
    if name == "changes":
        sentences.append(f"A change can set {', '.join(LIVE)}.")
    default = "optional" if field.default is None else f"default {field.default!r}"
    text = textwrap.fill(" ".join(sentences), 88, break_on_hyphens=False)
    return f"{name} : {default}\n{textwrap.indent(text, '    ')}"

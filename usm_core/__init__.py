"""The Utterance Selection Model of language change.

The names exported here are the public interface; submodules may change between releases.
"""

from .engines.roots import square_root
from .engines.schemes import wright_fisher
from .errors import ScenarioError
from .experiments.paper import reproduce
from .result import Result
from .scenario import Scenario
from .simulation import simulate
from .theory import Prediction, predict
from .version import __version__

__all__ = [
    "Prediction",
    "Result",
    "Scenario",
    "ScenarioError",
    "__version__",
    "predict",
    "reproduce",
    "simulate",
    "square_root",
    "wright_fisher",
]

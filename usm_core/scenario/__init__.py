"""What to run: the parameters, the rules between them, and their spellings as text and files."""

from .scenario import (
    Scenario,
    departures,
    erosion_notice,
    matrix_of,
    network_of,
    perception_biases,
    seeded,
    shape_of,
    stages,
)

__all__ = [
    "Scenario",
    "departures",
    "erosion_notice",
    "matrix_of",
    "network_of",
    "perception_biases",
    "seeded",
    "shape_of",
    "stages",
]

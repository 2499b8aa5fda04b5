"""What to run: the parameters, the rules between them, and their spellings as text and files."""

from .scenario import (
    Scenario,
    erosion_notice,
    family_parameters,
    matrix_of,
    network_of,
    non_neutral_parameters,
    perception_biases,
    periods,
    seeded,
)

__all__ = [
    "Scenario",
    "erosion_notice",
    "family_parameters",
    "matrix_of",
    "network_of",
    "non_neutral_parameters",
    "perception_biases",
    "periods",
    "seeded",
]

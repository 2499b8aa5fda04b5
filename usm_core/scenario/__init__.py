"""What to run: the parameters, the rules between them, and their spellings as text and files."""

from .scenario import (
    Scenario,
    erosion_notice,
    family_parameters,
    matrix_of,
    mention,
    network_of,
    non_neutral_parameters,
    perception_biases,
    periods,
    seeded,
    variant_names,
)

__all__ = [
    "Scenario",
    "erosion_notice",
    "family_parameters",
    "matrix_of",
    "mention",
    "network_of",
    "non_neutral_parameters",
    "perception_biases",
    "periods",
    "seeded",
    "variant_names",
]

"""The one error that bad input raises."""


class ScenarioError(ValueError):
    """Input that cannot be run. The message names the value and the rule.

    It is a ValueError.

    Parameters
    ----------
    message
        What is wrong, and what would work.
    *parameters
        The names of the parameters at fault.

    Attributes
    ----------
    parameters
        The parameters at fault, the likeliest first. Empty when the fault lies elsewhere.

    Examples
    --------
    >>> from usm_core import Scenario, ScenarioError
    >>> try:
    ...     Scenario(h=2)
    ... except ScenarioError as error:
    ...     print(error.parameters, error)
    ('h',) h must be a number from 0 to 1, but is 2.
    """

    def __init__(self, message: str, *parameters: str) -> None:
        super().__init__(message)
        self.parameters = parameters


def quote(value: object, limit: int = 60) -> str:
    """Show a user's value in a message, cut short if it is long."""
    text = repr(value)
    return text if len(text) <= limit else text[: limit - 1] + "…"

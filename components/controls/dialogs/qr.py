"""A link as a QR code."""

import segno
from pydantic import Field

from usm_core import ScenarioError

from ...server.messages import Message


class Request(Message):
    link: str = Field(min_length=1, max_length=2_000)


def answer(request: Request) -> dict[str, str]:
    try:
        # A screen is not soiled or torn, and the least correction gives the largest squares.
        code = segno.make_qr(request.link, error="L")
    except segno.DataOverflowError:
        raise ScenarioError("This link is too long for a QR code.") from None
    return {"image": code.svg_data_uri(light="#fff", omitsize=True)}

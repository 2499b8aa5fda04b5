"""A file that a visitor chose, as assets/scripts/shell/files.js hands it over."""

import base64
from typing import Annotated

from pydantic import Field

from usm_core import ScenarioError
from usm_core.tables.sources import File

from ..server import limits
from ..server.messages import Message


class ChosenFile(Message):
    """From the script, since `dcc.Upload` says nothing of a file that is too large."""

    name: Annotated[str, Field(max_length=1000)]
    #: With that of any file which it must travel with.
    size: int
    #: When, so that choosing it again counts as a change.
    chosen: int = 0
    #: A data: URL, or None if the file is too large.
    content: Annotated[str, Field(max_length=limits.REQUEST_BYTES)] | None

    def file(self) -> File:
        if self.content is None:
            raise ScenarioError(
                f"The limit is {limits.FILE_BYTES:,} bytes, and this comes to {self.size:,}. The "
                "command line goes further."
            )
        try:
            encoded = self.content.partition("base64,")[2]
            return File(self.name, base64.b64decode(encoded, validate=True))
        except ValueError:
            raise ScenarioError("Malformed request: the content is not base64.") from None

"""A progress bar on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ..experiments.simulation import Progress

#: Seconds before the first line in a log file, and between lines.
LOG_SECONDS = 3


@contextmanager
def progress_bar(description: str) -> Iterator[Progress]:
    """The bar appears only after a delay, and a log file gets an occasional line instead."""
    from tqdm import tqdm

    terminal = sys.stderr.isatty()
    with tqdm(
        desc=description,
        delay=1 if terminal else LOG_SECONDS,
        mininterval=0.1 if terminal else LOG_SECONDS,
        leave=not terminal,
        bar_format="{desc} {percentage:3.0f}% |{bar}| {elapsed} done, {remaining} left",
    ) as bar:

        def report(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield report

"""Where a sweep's runs are computed: on local threads, or on a Dask cluster."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import lru_cache, partial

from ... import engines
from ...arrays import Floats
from ...engines import Engine
from ...errors import ScenarioError
from ...scenario import Scenario, network_of
from ...version import __version__
from ..ensembles import Slice
from .outcomes import follow, new_tally

Submit = Callable[[Scenario, range], Future[Floats]]

#: How many tasks are handed to a cluster at a time.
CLUSTER_TASKS = 2000
CONNECT_SECONDS = 10


@lru_cache(4)
def engine_of(cell: Scenario) -> Engine:
    return engines.create(cell, network_of(cell))


def measure(
    cell: Scenario, replicas: range, release: str, stop: threading.Event | None = None
) -> Floats:
    """The tallies of these runs. They depend on nothing else, so any machine can compute them."""
    if release != __version__:
        raise ScenarioError(
            f"A worker has release {__version__}, but the sweep was started from {release}. "
            "Install the same release on all of them."
        )
    engine, tally = engine_of(cell), new_tally(len(replicas))
    for _ in follow(engine, replicas.start, Slice(0, engine.start(replicas)), cell.T, tally):
        if stop and stop.is_set():
            break
    return tally


@contextmanager
def local(threads: int) -> Iterator[tuple[Submit, int]]:
    """Yields a way to submit runs, and how many submissions keep the workers busy."""
    stop = threading.Event()
    with ThreadPoolExecutor(threads) as pool:
        try:
            task = partial(measure, release=__version__, stop=stop)
            yield lambda cell, replicas: pool.submit(task, cell, replicas), 2 * threads
        finally:
            stop.set()


@contextmanager
def cluster(address: str) -> Iterator[tuple[Submit, int]]:
    """Like `local`. Dask hands the tasks of a lost worker to another."""
    try:
        from distributed import Client
    except ImportError:
        raise ScenarioError(
            'A scheduler needs Dask. In the project\'s folder, run: pip install ".[dask]"'
        ) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ScenarioError(f"Cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        submit = client.get_executor(pure=False).submit
        yield partial(submit, measure, release=__version__), CLUSTER_TASKS

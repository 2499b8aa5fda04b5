"""A sweep's tasks on a Dask cluster, and plain words for what can go wrong there."""

import pickle
import pkgutil
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from typing import Any

from ...support.arrays import Floats
from ...support.errors import ScenarioError
from ...version import __version__
from .workers import Task, Workers, measure

CONNECT_SECONDS = 10
#: How often the scheduler is asked for its workers, and how long it may take to answer.
CHECK_SECONDS, ANSWER_SECONDS = 2, 120
#: How long a cluster may be without workers. A batch system can take minutes to start them.
WORKER_SECONDS = 600

_RELEASE = f"{__name__.partition('.')[0]}.version:__version__"
_SAME_RELEASE = "Install the same release on every machine of the cluster."
_AGAIN = "Run the sweep again to go on."


@contextmanager
def connect(address: str) -> Iterator[Workers]:
    """Dask hands the tasks of a lost worker to another."""
    try:
        from distributed import Client
        from distributed.versions import VersionMismatchWarning
    except ImportError:
        raise ScenarioError(
            'A scheduler needs Dask. In the project\'s folder, run: pip install ".[dask]"'
        ) from None
    try:
        # Dask's own warning is a table that lists harmless differences too.
        with warnings.catch_warnings(action="ignore", category=VersionMismatchWarning):
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ScenarioError(f"Cannot reach a Dask scheduler at {address}: {error}") from None
    except Exception as error:
        raise ScenarioError(
            f"What answers at {address} is not a Dask scheduler that this machine's Dask can talk "
            f"to ({_brief(error)}). Check the address, and install the same Python and Dask on "
            "every machine."
        ) from None
    with client:
        workers = _Cluster(client, address)
        workers.check()
        yield workers


def measure_pickled(task: bytes, release: str) -> Floats:
    """Another release may fail to unpickle a task, so the releases are compared first."""
    if release != __version__:
        raise _other_release("A worker", __version__, release)
    return measure(pickle.loads(task))


class _Cluster:
    capacity = 2000

    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address = client, address
        self.executor = client.get_executor(pure=False)
        self.next_check = 0.0
        self.idle_since: float | None = None
        #: The workers whose versions have been compared with ours, if the scheduler's have.
        self.known: set[str] | None = None
        self.mismatch = ""

    def submit(self, task: Task) -> Future[Floats]:
        with self._explaining():
            future: Future[Floats] = self.executor.submit(
                measure_pickled, pickle.dumps(task), __version__
            )
            return future

    def result(self, future: Future[Floats]) -> Floats:
        with self._explaining():
            return future.result()

    def check(self) -> None:
        if time.monotonic() < self.next_check:
            return
        with self._explaining():
            workers = set(self.client.nthreads(callback_timeout=ANSWER_SECONDS))
            if self.known is None or workers - self.known:
                self._compare_versions(workers - (self.known or set()))
                self.known = workers
        now = time.monotonic()
        self.next_check = now + CHECK_SECONDS
        if workers:
            self.idle_since = None
        elif self.idle_since is None:
            self.idle_since = now
            _warn(
                f"The Dask cluster at {self.address} has no workers. The sweep waits up to "
                f"{WORKER_SECONDS:g} s for one."
            )
        elif now - self.idle_since >= WORKER_SECONDS:
            raise ScenarioError(
                f"The Dask cluster at {self.address} has had no workers for {WORKER_SECONDS:g} s. "
                f"Start one with: dask worker {self.address}. {_AGAIN}"
            )

    def _compare_versions(self, workers: set[str]) -> None:
        versions = self.client.get_versions()
        machines = {"the scheduler": versions["scheduler"]}
        machines |= {f"the worker at {at}": found for at, found in versions["workers"].items()}
        if not self.mismatch and (mismatch := _mismatch(versions["client"], machines)):
            self.mismatch = mismatch
            _warn(f"{mismatch} Dask may fail unless they are the same.")
        # Only a standard-library function is sent, as the machine may lack this package.
        if self.known is None:
            try:
                release = self.client.run_on_scheduler(pkgutil.resolve_name, _RELEASE)
            except ImportError as error:
                release = error
            _check_release("The scheduler", release)
        if workers:
            releases = self.client.run(
                pkgutil.resolve_name, _RELEASE, workers=list(workers), on_error="return"
            )
            for at, release in releases.items():
                _check_release(f"The worker at {at}", release)

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        from distributed import KilledWorker

        try:
            yield
        except ScenarioError:
            raise
        except Exception as error:
            if isinstance(error, KilledWorker):
                problem = (
                    "Every worker that tried one of the sweep's tasks died, the last at "
                    f"{error.last_worker.address}. Their logs say why; a common cause is too "
                    "little memory."
                )
            elif isinstance(error, CancelledError) or self.client.status != "running":
                problem = f"The scheduler at {self.address} went away, or cancelled the sweep."
            elif isinstance(error, TimeoutError):
                problem = f"The Dask cluster at {self.address} does not answer."
            else:
                problem = f"The sweep failed on the Dask cluster ({_brief(error)})."
            cause = self.mismatch and f" {self.mismatch} That may be the cause: make them the same."
            raise ScenarioError(f"{problem}{cause} {_AGAIN}") from error


def _mismatch(ours: dict[str, Any], machines: dict[str, dict[str, Any]]) -> str:
    """A sentence on the first machine whose Python or Dask is not ours, if there is one."""
    for machine, theirs in machines.items():
        # Only the first two numbers of Python's version bear on pickles.
        for title, package, parts in ("Python", "python", 2), ("Dask", "distributed", 3):
            here, there = (
                ".".join(str(found["packages"].get(package)).split(".")[:parts])
                for found in (ours, theirs)
            )
            if here != there:
                return f"This machine has {title} {here}, but {machine} has {there}."
    return ""


def _check_release(machine: str, release: object) -> None:
    """Any other error is that of a worker that has just left."""
    if isinstance(release, ImportError):
        raise ScenarioError(
            f"{machine} cannot import USM Explorer ({_brief(release)}). {_SAME_RELEASE}"
        )
    if isinstance(release, str) and release != __version__:
        raise _other_release(machine, release, __version__)


def _other_release(machine: str, theirs: str, ours: str) -> ScenarioError:
    return ScenarioError(
        f"{machine} has release {theirs} of USM Explorer, but the sweep was started from {ours}. "
        f"{_SAME_RELEASE}"
    )


def _brief(error: BaseException) -> str:
    return ": ".join([type(error).__name__, *str(error).strip().splitlines()[:1]])[:300]


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=2)

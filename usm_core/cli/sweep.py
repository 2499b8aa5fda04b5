"""`usm sweep`"""

import argparse
import sys
from pathlib import Path
from typing import Any

from ..errors import ScenarioError, quote
from ..experiments.sweeps import DEFAULT_REPLICAS, sweep
from ..spelling import parse_list
from .flags import add_threads
from .progress import progress_bar
from .scenario_flags import add_scenario, scenario_from


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.epilog = f"Without --replicas, each cell has {DEFAULT_REPLICAS} runs."
    parser.add_argument(
        "--vary", action="append", required=True, metavar="NAME=A,B,...", help="may be repeated"
    )
    parser.add_argument("--out", required=True, type=Path, metavar="DIR", help="the sweep's folder")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    add_threads(parser)


def execute(options: argparse.Namespace) -> None:
    vary: dict[str, list[Any]] = {}
    for text in options.vary:
        name, equals, values = (part.strip() for part in text.partition("="))
        if not equals or name in vary or not parse_list(name, values):
            raise ScenarioError(
                f"--vary takes each parameter once, as in q=0.001,0.01, but has {quote(text)}."
            )
        vary[name] = parse_list(name, values)
    try:
        scenario = scenario_from(options)
    except ScenarioError:
        # Flags may be complete only with a varied value, as in --N 11 --vary k=2,4.
        scenario = scenario_from(options, **{name: values[0] for name, values in vary.items()})
    with progress_bar("Sweeping") as progress:
        result = sweep(
            scenario,
            vary,
            out=options.out,
            scheduler=options.scheduler,
            threads=options.threads,
            progress=progress,
        )
    table = result.to_frame()
    print(
        f"{options.out / 'results.csv'}: {len(table):,} cells, with seed {result.scenario.seed}. "
        f"{table['no_consensus'].sum():,} of {table['runs'].sum():,} runs reached no consensus.",
        file=sys.stderr,
    )

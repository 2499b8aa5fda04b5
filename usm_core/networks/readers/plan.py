"""What each column of a table of ties is for."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Plan:
    """Each row ties its source to each of its targets. An edge list has one target."""

    source: int
    targets: tuple[int, ...]
    weight: int | None = None
    #: Whether the weight's zeros are known to mean no tie.
    is_weight_sure: bool = True
    #: Whether every cell after the targets is a target too.
    is_open: bool = False
    is_list: bool = False
    #: What separates several names in one cell.
    separators: tuple[str, ...] = ()
    #: Codes that stand for nobody.
    missing: frozenset[str] = frozenset()
    #: The columns that describe the source, with their names.
    traits: dict[int, str] = field(default_factory=dict)
    #: In SocioPatterns files, the columns with each end's class.
    classes: tuple[int, ...] = ()


@dataclass
class Preview:
    """Filled in as a table is read, so that it can be shown even if the reading fails."""

    header: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    is_matrix: bool = False
    plan: Plan | None = None

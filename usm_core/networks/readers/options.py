"""The options that settle an ambiguous network file."""

from dataclasses import dataclass

from ...tables.options import TableOptions, option

TABLES = ("edges", "lists", "matrix", "two-mode")
FORMATS = (*TABLES, "graphml", "gexf", "gml", "pajek", "matrix-market", "dl", "json")
SEPARATORS = {"bar": "|", "semicolon": ";", "comma": ",", "slash": "/", "space": " ", "line": "\n"}


@dataclass(frozen=True)
class Options(TableOptions):
    format: str | None = option("The kind of file.", *FORMATS)
    columns: str | None = option(
        "By name or number: the two ends and any weight, as in 2,3,5. In lists, who names, and "
        "then whom."
    )
    split: str | None = option("What separates several names in one cell.", *SEPARATORS, "no")
    missing: str | None = option("Codes that stand for nobody, such as 0,99, or no.")
    project: str | None = option(
        "Which side of a two-mode table to tie by what its members share.", "rows", "columns", "no"
    )
    nodes: str | None = option("A table of the nodes' attributes: a file, a sheet, or no.")
    key: str | None = option("The column of that table that names the nodes.")


OPTIONS = Options.described()

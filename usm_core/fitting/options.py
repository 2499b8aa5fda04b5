"""The options that say what a table of counts holds, for keywords, flags and the page alike."""

from dataclasses import dataclass

from ..tables.options import TableOptions, option

#: Of the bootstrap. With these, a p of exactly 5 % is possible.
DRAWS, MOST_DRAWS = 199, 99_999


@dataclass(frozen=True)
class Options(TableOptions):
    """A column is given by its name, or by its number from 1. Several have commas between them."""

    time: str | None = option("The column of years, decades, dates or ranges, or two for a range.")
    count: str | None = option("The column that counts the variant, or no.")
    total: str | None = option("The column that counts all variants.")
    share: str | None = option("A column of shares or percentages, in place of the count.")
    variant: str | None = option("The column that names each row's variant.")
    form: str | None = option("Which of that column's variants to count.")
    against: str | None = option("The rival variants, or their columns. By default, all the rest.")
    by: str | None = option("The column that names each series, or no.")
    text: str | None = option("The column that names each text or author, or no.")
    blanks: str | None = option("What a blank or a dash among counts means.", "zero", "unknown")
    repeats: str | None = option(
        "Where a series goes through its times again: further texts, or only the first run.",
        "texts",
        "first",
    )


OPTIONS = Options.described()

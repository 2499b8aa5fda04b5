"""Tables of counts, as linguists keep them."""

import io
import random
from pathlib import Path

import pytest

from usm_core import ScenarioError
from usm_core.fitting.running import prepare
from usm_core.fitting.times import read_times

from .test_fit import estimates_of
from .test_readers import mutated

PUBLISHED = Path(__file__).parents[2] / "shared" / "corpora"
TOKENS = [(1900, "dove")] + [(1900, "dived")] * 3 + [(1950, "dove"), (1950, "dived")] * 2
TOKENS += [(2000, "dove")] * 3 + [(2000, "dived")]
RISE = [(1900, 1), (1950, 2), (2000, 3)]
SHORT = "\n".join(f"{year},{n},4" for year, n in RISE)
LONG = "\n".join(f"{year},dove,{n}\n{year},dived,{4 - n}" for year, n in RISE)
#: Each holds 1, 2 and 3 of 4 in 1900, 1950 and 2000.
FORMS = {
    "totals": ("year,count,total\n1900,1,4\n1950,2,4\n2000,3,4", {}),
    "rivals": ("Year;dove;dived\r\n2000;3;1\r\n1950;2;2\r\n1900;1;3\r\nTotal;6;6", {}),
    "a title": ("Table 1\n\nyear\tdove\tN\n1900\t1\t4\n1925\tNA\t4\n1950\t2\t4\n2000\t3\t4", {}),
    "shares": ("year,percent,n\n1900,25%,4\n1950,50%,4\n2000,75%,4", {}),
    "ranges": ("period,new,old\n1890-1910,1,3\n1940–60,2,2\nc. 2000,3,1", {}),
    "two ends": ("from,to,count,total\n1890,1910,1,4\n1940,1960,2,4\n2000,2000,3,4", {}),
    "no header": ("1900 1 4 0.25\n1950 2 4 0.5\n2000 3 4 0.75", {}),
    "tokens": ("year,form\n" + "\n".join(f"{year},{word}" for year, word in TOKENS), {}),
    "long": (
        "year,variant,n\n1900,a,1\n1900,b,3\n1950,a,2\n1950,b,2\n2000,a,3\n2000,b,1\n2000,c,9",
        {"form": "a", "against": "b"},
    ),
    "counts by any name": ("year,form,occurrences\n" + LONG, {}),
    "long, with a gap": ("year,form,n\n1850,dove,NA\n1850,dived,9\n" + LONG, {}),
    "counts by no known name": ("year,form,Belege\n" + LONG, {"count": "Belege"}),
    "variants by no known name": ("year,word,count\n" + LONG, {"variant": "word"}),
    "long, with shares": (
        "year,form,percent,total\n"
        + "\n".join(f"{y},dove,{25 * n},4\n{y},dived,{100 - 25 * n},4" for y, n in RISE),
        {},
    ),
    "tokens with a word's frequency": (
        "year,form,frequency\n" + "\n".join(f"{year},{word},77" for year, word in TOKENS),
        {"count": "no"},
    ),
    "a variant called none": (
        "year,form\n" + "\n".join(f"{y},{word.replace('dove', 'none')}" for y, word in TOKENS),
        {},
    ),
    "a total of two words": ("year,dove,Total tokens\n" + SHORT, {}),
    "a German total": ("Jahr,wegen dem,Gesamt\n" + SHORT, {}),
    "n and N": ("year,n,N\n" + SHORT, {}),
    "a total by no known name": ("year,dove,yhteensä\n" + SHORT, {"total": 3}),
    "a column of sums": ("year,a,b,both\n1900,1,3,4\n1950,2,2,4\n2000,3,1,4", {}),
    "a named share": ("year,percent dove,n\n1900,25,4\n1950,50,4\n2000,75,4", {}),
    "numbered periods": (
        "period,from,to,count,total\n1,1890,1910,1,4\n2,1940,1960,2,4\n3,2000,2000,3,4",
        {},
    ),
    "a wrapped cell": ('year,a,b\n"1890-\n1910",1,3\n1950,2,2\n2000,3,1', {}),
    "Markdown": ("|year|a|b|\n|---|--:|---|\n|1900|1|3|\n|1950|2|2|\n|2000|3|1|", {}),
    "three columns": ("year,a,b,c\n1900,2,1,1\n1950,1,2,1\n2000,0,3,1", {"count": "b"}),
}
REFUSED = {
    "year,share\n1900,0.1\n1950,0.5\n2000,0.9": "no column has their totals",
    "year,count,total\n1900,1,4\n1950,5,4\n2000,3,4": "3.*The count, 5, is above its total, 4",
    "year,count,total\n1900,1,4\n1950,2,4": "tokens at 2 times, and a fit needs 3",
    "year,dove,dived\n1900,0,4\n1950,0,4\n2000,0,4": "“dove” never occurs",
    "year,count,total\n1900,-1,4\n1950,2,4\n2000,3,4": "whole number from 0",
    "year,count,total\n1900,1,4\nlater,2,4\n2000,3,4": "'later' is no year",
    "date,count,total\n1/2/1900,1,4\n3/4/1950,2,4\n5/6/2000,3,4": "either number could be the day",
    "year,a,b,c\n1900,2,1,1\n1950,1,2,1\n2000,0,3,1": "more than two variants",
    "date,count,total\n1900-01-30,1,4\n14635,2,4\n2000-01-30,3,4": "'14635' is a spreadsheet",
    "year,count,total": "no row under the header",
    "1900 1 4\n1950 2 4\n2000 3 4": "could be a total, or a rival's",
    "year,dove,yhteensä\n" + SHORT: "could be a total, or a rival's",
    "year,form,Belege\n" + LONG: "one token, or count several",
    FORMS["tokens with a word's frequency"][0]: "one token, or count several",
    "year,form,n\n1850,dove,\n" + LONG: "blank or a dash",
    "year,word,count\n" + LONG: "variants in 'word'",
    "year,a,b\n1900,100,2.000\n1950,900,1.000\n2000,950,30": "thousands, or decimals",
    "form,1900,1950,2000\ndove,1,2,3\ndived,3,2,1": "years run across the top",
    "verb,year,a,b\ndive,1,1,3\n,2,2,2\n,3,3,1\nleap,1,1,3\n,2,2,2\n,3,3,1": "Fill its name down",
    "year,dove,total\n1900,1,90000\n1950,5,90000\n2000,9,90000": "never reaches 1 token in 5,000",
}


def read(content, **options):
    source = io.StringIO(content) if isinstance(content, str) else content
    return prepare(source, 1, 19, False, options)[0].series


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_counts(form):
    [series] = read(FORMS[form][0], **FORMS[form][1])
    assert series.times.tolist() == [1900, 1950, 2000]
    assert (series.counts.tolist(), series.totals.tolist()) == ([1, 2, 3], [4, 4, 4])


@pytest.mark.parametrize("content", REFUSED)
def test_a_table_that_cannot_be_fitted_is_told_why(content):
    with pytest.raises(ScenarioError, match=REFUSED[content]):
        read(content)


def test_names_that_may_be_one_get_a_notice():
    content = "verb,year,new,old\ndive,1,1,2\ndive,2,1,2\ndive,3,1,2\nDive.,4,1,2"
    notices = prepare(io.StringIO(content), 1, 19, False, {})[1]
    assert "'Dive.' and 'dive' were read as two series." in notices


@pytest.mark.parametrize("blank", ["", "–"])
def test_a_blank_count_is_asked_about(blank):
    content = f"year,a,b\n1850,{blank},4\n1900,1,3\n1950,2,2\n2000,3,1"
    with pytest.raises(ScenarioError, match="blank or a dash"):
        read(content)
    assert read(content, blanks="zero")[0].counts.tolist() == [0, 1, 2, 3]
    assert read(content, blanks="unknown")[0].counts.tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        ("year,count,total\n197,1,4\n" + SHORT, "The time 197 lies far from all the others"),
        ("year,a,b\n1900,10,90\n1950,50,50\n2000,80,20", "always add up to 100"),
    ],
)
def test_a_likely_slip_gets_a_notice(content, notice):
    assert notice in " ".join(prepare(io.StringIO(content), 1, 19, False, {})[1])


def test_series_with_the_same_variants_count_the_same_one():
    rows = [f"{v},{y},new,{n}\n{v},{y},old,{4 - n}" for v in ("a", "b") for y, n in RISE]
    rows += [f"c,{y},new,{4 - n}\nc,{y},old,{n}" for y, n in RISE]
    assert {s.words for s in read("\n".join(["verb,year,form,n", *rows]))} == {("new", "old")}


def test_series_and_texts_are_kept_apart():
    rows = [
        f"{verb},{year},{author},{word}"
        for verb in ("dive", "sneak")
        for author in ("A", "B")
        for year, word in TOKENS
    ]
    dive, sneak = read("\n".join(["verb,year,author,form", *rows]))
    assert (dive.name, sneak.name, dive.words) == ("dive", "sneak", ("dove", "dived"))
    assert dive.counts.tolist() == [1, 1, 2, 2, 3, 3]


@pytest.mark.parametrize(
    ("cell", "year"),
    [
        ("1850s", 1854.5),
        ("1850's", 1854.5),
        ("1390-1400", 1395),
        ("1895-05", 1895.375),
        ("1901-07-02", 1901.5),
        ("2.7.1901", 1901.5),
        ("2 July 1901", 1901.5),
        ("15th century", 1450),
        ("1999Q1", 1999.125),
        ("44 BC", -44),
        ("soon", None),
    ],
)
def test_a_period_is_its_middle(cell, year):
    assert read_times([cell], None) == {cell: pytest.approx(year)}


@pytest.mark.parametrize(
    "years",
    [
        {"1500s": 1549.5, "1600s": 1649.5},
        {"1900s": 1904.5, "1910s": 1914.5},
        {"190107": 1901.54, "190201": 1902.04},
        {"19010702": 1901.5, "19020101": 1902},
        {"950": 950, "1,850": 1850},
        {"1801-05": 1803, "1806-10": 1808},
    ],
)
def test_a_whole_column_shows_what_its_times_mean(years):
    assert read_times(years, None) == pytest.approx(years, abs=0.01)


def published(name):
    if not PUBLISHED.is_dir():
        pytest.skip("The published corpora are not beside the checkout.")
    return PUBLISHED / name


@pytest.mark.parametrize(
    ("name", "options", "count"),
    [
        ("do-support.tsv", {}, 9),
        ("coha-verbs.txt", {"repeats": "first"}, 36),
        ("yearly-verbs.txt", {"count": 3, "total": 4}, 69),
        ("negation-tokens.csv", {"variant": "neg.type", "form": "not"}, 1),
    ],
)
def test_a_published_corpus_is_read_and_asks_where_it_is_ambiguous(name, options, count):
    assert len(read(published(name), **options)) == count
    if options:
        with pytest.raises(ScenarioError, match=next(iter(options))):
            read(published(name))


def test_do_support_rose_in_negative_declaratives_as_published():
    found = estimates_of(published("do-support.tsv")).set_index("name")
    assert found["selection"]["NegD"] == pytest.approx(0.013, abs=0.0005)
    # A chi-squared p of 0.013.
    assert found["likelihood_ratio"]["NegD"] == pytest.approx(6.17, abs=0.15)


def test_a_mutated_table_gives_counts_or_a_clear_error():
    rng, outcomes = random.Random(1), set()
    options = [options for _, options in FORMS.values()] + [{"time": "1,2"}, {"share": 2}]
    for content in [*(content for content, _ in FORMS.values()), *REFUSED] * 150:
        try:
            found = read(io.BytesIO(mutated(content.encode(), rng)), **rng.choice(options))
        except ScenarioError as error:
            outcomes.add("error" if str(error).endswith((".", "?")) else str(error))
        else:
            outcomes.add("counts")
            assert all((0 <= s.counts).all() and (s.counts <= s.totals).all() for s in found)
    assert outcomes == {"counts", "error"}

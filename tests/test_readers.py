import csv
import gzip
import random
import tracemalloc
from pathlib import Path

import pytest

from components.server import limits
from usm_core import ScenarioError, read_network
from usm_core.networks.readers import edge_list, plain, table
from usm_core.networks.readers.files import read_files
from usm_core.networks.readers.options import TABLES, Options
from usm_core.networks.ties import FileLimits
from usm_core.tables import delimited
from usm_core.tables.sources import File

from . import samples, tricky
from .samples import as_bytes

PUBLISHED = Path(__file__).parents[2] / "shared" / "networks"


def read(content, **options):
    return read_files(File("", as_bytes(content)), Options(**options), limits.NETWORK_FILE)


def ties_of(network):
    rates = network.rates(weighted=True)
    pairs = (frozenset(network.labels[end] for end in edge) for edge in network.edges)
    return dict(zip(pairs, rates / rates.min(), strict=True))


@pytest.mark.skipif(not PUBLISHED.is_dir(), reason="the published networks are not at hand")
def test_published_networks_have_their_counts():
    with (PUBLISHED / "expected.tsv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            found = read_network(PUBLISHED / row["file"]).summary()
            for count in ("nodes", "edges", "isolated", "components"):
                assert found[count] == int(row[count]), (row["file"], count)
            assert found["weights"] == (row["weighted"] == "yes"), row["file"]


@pytest.mark.parametrize("kind", samples.NAMED)
def test_files_with_names(kind):
    expected = {frozenset((a, b)): 4 * w for a, b, w in samples.TIES}
    assert ties_of(read(samples.NAMED[kind])) == pytest.approx(expected)


@pytest.mark.parametrize("kind", samples.BY_NUMBER)
def test_files_with_numbers(kind):
    expected = {frozenset((str(a), str(b))): 4 * w for a, b, w in samples.NUMBERED}
    assert ties_of(read(samples.BY_NUMBER[kind])) == pytest.approx(expected)


@pytest.mark.parametrize("kind", samples.UNWEIGHTED)
def test_files_without_weights(kind):
    expected = {frozenset((str(a), str(b))): 1 for a, b, _ in samples.NUMBERED}
    assert ties_of(read(samples.UNWEIGHTED[kind])) == expected


SQUARE = "1-2 1-3 2-4 3-4"
BODY = ["0,1,1,0", "1,0,0,1", "1,0,0,1", "0,1,1,0"]


def labelled(labels):
    return samples.lines("{},{}", zip(labels, BODY, strict=True))


@pytest.mark.parametrize(
    ("content", "ties"),
    [
        ('"V1" "V2"\n"1" 5 6\n"2" 6 7\n"3" 7 8\n', "5-6 6-7 7-8"),
        ('"from" "to"\n"2" "A" "B"\n"5" "B" "C"\n"6" "C" "A"\n', "A-B B-C A-C"),
        ('"from","to"\n"A","B"\n"C",NA\n"D",NA\n"B","C"\n', "A-B B-C"),
        ("140 15 31\n160 15 22\n500 15 140\n520 15 140\n", "15-31 15-22 15-140"),
        (",0,1\n0,1,2\n1,1,3\n2,2,4\n3,3,4\n", SQUARE),
        ("0,1\nA,B\nB,C\n", "A-B B-C"),
        (",contact_time,day,id1,id2\n0,20,1,7,8\n1,40,1,8,9\n", "7-8 8-9"),
        ("0,1\n1,2\n", "0-1 1-2"),
        ("teacher,1\n1,2\n2,3\n3,4\n4,5\n5,teacher\n", "teacher-1 1-2 2-3 3-4 4-5 5-teacher"),
        ("student,friend,w1,w2\nA,B,1,2\nB,C,2,1\n", "A-B B-C"),
        ("candidate,supporter,n\n11,12,1\n11,13,2\n12,14,1\n13,14,1\n", "11-12 11-13 12-14 13-14"),
        ("A,B,{'weight': 2, 'x': 1}\nB,C,{}\n", "A-B B-C"),
        ("Friends, wave 1\n,1,2,3,4\n" + labelled("1234"), SQUARE),
        ("Friends, wave 1,,,\n,A,B,C,D\n" + labelled("ABCD"), "A-B A-C B-D C-D"),
        ('"",A,B,C,D\n' + labelled("1234"), "A-B A-C B-D C-D"),
        (labelled([7, 5, 9, 8]), "7-5 7-9 5-8 9-8"),
        ("7,5,9,8\n" + "\n".join(BODY), "7-5 7-9 5-8 9-8"),
        (",1,1,\n1,,,1\n1,,,1\n,1,1,\n", SQUARE),
        ("0\n1 0\n1 0 0\n0 1 1 0\n", SQUARE),
        (",A,B,Total\nA,0,1,1\nB,1,0,1\nTotal,1,1,2\n", "A-B"),
        ("dl n=2 labels embedded\ndata:\nA B\na 0 1\nb 1 0\n", "A-B"),
        ("dl n=2 row labels embedded\ndata:\nA 0 1\nB 1 0\n", "A-B"),
        ("*Vertices 3 1\n*Matrix\n1 1\n", "1-2 1-3"),
    ],
)
def test_layouts_that_are_easy_to_misread(content, ties):
    assert set(ties_of(read(content))) == {frozenset(tie.split("-")) for tie in ties.split()}


@pytest.mark.parametrize(
    "content",
    [
        "id,friend_id,closeness\n1,2,3\n2,3,1\n3,4,2\n4,1,2\n",
        "school,student,friend\n1,1,2\n1,2,3\n1,3,4\n2,5,4\n",
        "A pp B\nB pp C\n",
        samples.lines("{} {} {}", [(n, n % 3, n % 2 + 3) for n in range(8)]),
        "Ann Lee Bo Ray {}\nBo Ray Cy Fox {}\n",
    ],
)
def test_columns_are_asked_for_rather_than_guessed(content):
    with pytest.raises(ScenarioError, match="the columns option"):
        read(content, header="yes" if "," in content else None)


def test_repeated_ties_add_their_weights():
    assert read("source,target,weight\nA,B,1\nA,B,1\nB,C,1\n").weights.tolist() == [2, 1]


def test_a_point_marks_thousands_among_decimal_commas():
    assert read("from;to;weight\nA;B;1,5\nB;C;1.200\n").weights.tolist() == [1.5, 1200]


def test_a_hash_may_begin_a_name():
    assert read("#usm,#ling\n#ling,#nlp\n# a comment\n").labels == ("#usm", "#ling", "#nlp")


def test_the_two_sides_of_a_bipartite_konect_file_stay_apart():
    assert read("% bip unweighted\n1 1\n1 2\n").labels == ("left 1", "right 1", "right 2")


@pytest.mark.parametrize(
    "content",
    [
        'graph [ node [ id 1 team "red" ] node [ id 2 team "blue" ] edge [ source 1 target 2 ] ]',
        "*Vertices 2\n*Edges\n1 2\n*Partition team\n*Vertices 2\nred\nblue\n",
        '<graphml><key id="d" for="node" attr.name="team"><default>blue</default></key><graph>'
        '<node id="1"><data key="d">red</data></node><node id="2"/><edge source="1" target="2"/>'
        "</graph></graphml>",
    ],
    ids=["gml", "pajek", "graphml"],
)
def test_node_attributes_are_kept(content):
    assert read(content).attributes == {"team": ("red", "blue")}


def test_the_summary_accounts_for_every_row():
    text = "Survey\nsource,target,weight,note\n"
    text += "a,b,1,x\nb,a,2,x\na,b,1,x\nc,c,1,x\nb,d,0,x\nb,e,NA,x\nf,g,1,x\nh,,,x\n"
    assert read(text).sentences(weighted=False) == (
        "The network has 4 speakers and 2 undirected ties, in 2 components.",
        "Line 1 was skipped as a title: 'Survey'.",
        "An edge list, with the ends in columns 'source' and 'target' and weights in 'weight'. "
        "Columns not used: 'note'.",
        "Zero weights read as no tie: 1.",
        "Missing values read as no tie: 1.",
        "Rows with a blank or NA end, read as no tie: 1.",
        "Self-loops removed: 1.",
        "Pairs listed in both directions, merged: 1.",
        "Repeated ties merged: 1.",
        "Isolated nodes removed: 4.",
        "Its weights are ignored unless weighted is set.",
    )


@pytest.mark.parametrize("cell", ["-1", "strong", '"1,250"'])
def test_a_doubtful_weight_costs_the_weights_and_not_the_ties(cell):
    network = read(f"from,to,weight\na,b,2\nb,c,{cell}\n")
    assert (len(network.edges), network.weights) == (2, None)
    assert "The weights cannot be used" in " ".join(network.notices)


@pytest.mark.parametrize(
    ("content", "message", "options", "edges"),
    [
        ("who,whom\nAnn,Bo\nBo,Cy\n", "Line 1: 'who' and 'whom' could be", {"header": "yes"}, 2),
        ("1 1 0\n1 1 1\n0 1 1\n", "Line 1: These three rows could be", {"format": "matrix"}, 2),
        (
            "from,to,advice,friend\na,b,0,1\nb,c,1,1\n",
            "Line 1: Any of",
            {"columns": "from,to,advice"},
            1,
        ),
        (samples.workbook(one=[[1, 2]], two=[[1, 2], [2, 3]]), "sheet option", {"sheet": "two"}, 2),
        (
            "Ann Lee Bo\nBo Cy\nCy Di\n",
            "Line 1: This row has more names",
            {"columns": "1,2", "header": "no"},
            3,
        ),
    ],
    ids=["header", "format", "columns", "sheet", "spaces"],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(content, message, options, edges):
    with pytest.raises(ScenarioError, match=message):
        read(content)
    assert len(read(content, **options).edges) == edges


def test_another_code_page_is_noticed_and_can_be_named():
    content = "from,to\nИван,Bo\n".encode("cp1251")
    assert "Line 2 is not UTF-8" in read(content).notices[0]
    assert read(content, encoding="cp1251").labels[0] == "Иван"


ENTITY = '<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "aaaa">]><graphml>&a;</graphml>'
REFUSED = {
    "size": (lambda: b"1 2\n" * 2_600_000, "10,000,000 bytes in a file"),
    "gzip bomb": (lambda: gzip.compress(bytes(10**7)) * 100, "50,000,000 bytes when unpacked"),
    "zip bomb": (
        lambda: samples.zipped({"a.xml": bytes(51_000_000)}),
        "50,000,000 bytes when unpacked",
    ),
    "pajek header": (lambda: "*Vertices 4000000000\n*Edges\n1 2\n", "100,000 nodes"),
    "market header": (
        lambda: "%%MatrixMarket matrix array real general\n4000000000 4000000000\n1\n",
        "100,000 nodes",
    ),
    "dl header": (lambda: "dl n=99999\ndata:\n0 1\n", "need 9,999,800,001"),
    "speakers": (
        lambda: samples.lines("{} {}", [(n, n + 1) for n in range(200_000)]),
        "5,000 speakers",
    ),
    "entity": (lambda: ENTITY, "entities"),
    "entity in a workbook": (lambda: samples.zipped({"xl/workbook.xml": ENTITY}), "entities"),
    "deep xml": (lambda: "<graphml>" + "<a>" * 10**5, "nested over 100"),
    "deep gml": (lambda: "graph [ " + "a [ " * 10**5, "nests over 100"),
    "deep json": (lambda: "[" * 10**5, "nested too deeply"),
    "cut gzip": (lambda: samples.NAMED["gzip"][:-9], "cut short"),
    "cut market": (lambda: samples.BY_NUMBER["market"].rsplit(b"\n", 2)[0], "promises 5 entries"),
    "open quote": (lambda: 'from,to\n"Ann,Bo\nBo,Cy\n', "Line 2: A quotation mark"),
    "short row": (lambda: "1,2\n2,3\n4\n", "Line 3: A tie needs column 2"),
    "two networks": (lambda: "*Network a\n*Vertices 2\n*Network b\n", "Line 3: A second network"),
    "blank half": (lambda: ",,,,\n1,,,,\n1,1,,,\n0,1,1,,\n1,0,0,1,\n", "Write 0 for no tie"),
    "units": (lambda: ",A,B,C,D\n,-,-,-,-\n" + labelled("ABCD"), "Line 2: This row of the matrix"),
    "picture": (lambda: b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_refusal_is_clear_and_takes_little_memory(kind):
    make, message = REFUSED[kind]
    content = as_bytes(make())
    import openpyxl  # noqa: F401  (so that importing it is not counted)

    tracemalloc.start()
    try:
        with pytest.raises(ScenarioError, match=message):
            read(content)
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()


PIECES = [
    b"",
    b"\n",
    b'"',
    b",",
    b" ",
    b"0",
    b"-1",
    b"1e999",
    b"9" * 30,
    b"[",
    b"]",
    b"{",
    b"<",
    b"#",
    b"*",
    b"\xff",
    b"nan",
]


def mutated(content, rng):
    content = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        at, other = (rng.randrange(len(content) + 1) for _ in range(2))
        piece = rng.choice([*PIECES, content[other : other + 20]])
        content[at : at + rng.choice([0, 1, 1, 5, 40, 10**6])] = piece
    return bytes(content)


LABELS = ["{}", "{}.0", "Zoë{}", "a_name_that_is_long_{}", '"{}"', " {} "]
ODD_CELLS = ["", "NA", "0", "-1", "x", "1,250", "1,5", "inf", "from", "#1", "% 1", "// 1", "{}"]
ODD_CELLS += ['"', '""', '"a,b"', '"a\nb"', 'a"b', "a b", "a\tb", "a\u2003", "\v", "\n", "x" * 99]


def edge_file(rng):
    """Mostly plain rows in one of many styles, with a few odd cells and rows among them."""
    label, width = rng.choice(LABELS), rng.randint(2, 4)
    header = ["from", "to", "weight", "note"][:width]
    rows = [
        [*(label.format(rng.randrange(40)) for _ in "ab"), rng.choice(["1", "2.5"]), "9"][:width]
        for _ in range(60)
    ]
    for row in rng.sample(rows[8:], rng.randint(0, 3)):
        row[rng.randrange(width)] = rng.choice(ODD_CELLS)
        row[:] = rng.choice([row] * 6 + [header, row[:-1], [*row, "3"]])
    top = rng.choice([[], [header], [header], [["% sym"]]])
    return samples.grid(top + rows, rng.choice([",", ";", "\t", " ", "  ", "|"])).encode()


def outcome(content, options, most):
    try:
        network = read_files(File("", content), options, most)
    except ScenarioError as error:
        return str(error)
    return network, network.notices, network.isolated


def test_the_shortcut_reads_what_the_careful_reader_does(monkeypatch):
    for module in (delimited, table):
        monkeypatch.setattr(module, "HEAD", 6)
    monkeypatch.setattr(edge_list, "CAREFUL_ROWS", 7)
    monkeypatch.setattr(plain, "CHUNK", 200)
    take, taken = plain.Shortcut.take, []
    monkeypatch.setattr(plain.Shortcut, "take", lambda *a: taken.append(take(*a)) or taken[-1])
    rng, files = random.Random(1), 200
    for _ in range(files):
        options = Options(decimal=rng.choice([None, None, "comma"]))
        case = edge_file(rng), options, FileLimits(nodes=rng.choice([36, 999, 999, 999]))
        monkeypatch.setattr(plain, "LEAST_TEXT", 10**9)
        expected = outcome(*case)
        monkeypatch.setattr(plain, "LEAST_TEXT", 0)
        assert outcome(*case) == expected, case
    assert sum(taken) > 15 * files


def test_the_shortcut_meets_a_limit_where_the_careful_reader_does():
    content = samples.lines("{:09} {:09}", [(n, n + 1) for n in range(60_000)]).encode()
    assert "has 16,384 or more" in outcome(content, Options(), FileLimits(edges=10_000))


OPTIONS = [{}] * 12 + [{"format": name} for name in TABLES]
OPTIONS += [{"project": "rows"}, {"project": "columns"}, {"header": "yes"}, {"header": "no"}]
OPTIONS += [{"split": "bar"}, {"columns": "2,3"}, {"format": "lists", "columns": "2,1,3"}]


def test_a_mutated_file_gives_a_network_or_a_clear_error():
    rng, outcomes = random.Random(1), set()
    seeds = [
        as_bytes(c)
        for kinds in (samples.NAMED, samples.BY_NUMBER, samples.UNWEIGHTED)
        for c in kinds.values()
    ]
    seeds += [as_bytes(case[0]) for case in (*tricky.READ.values(), *tricky.ASKED.values())]
    for content in seeds * 80:
        try:
            network = read(mutated(content, rng), **rng.choice(OPTIONS))
        except ScenarioError as error:
            outcomes.add("error" if str(error).endswith((".", "?")) else str(error))
        else:
            outcomes.add("network")
            assert network.degrees.min() >= 1
            assert len(set(network.labels)) == network.size
    assert outcomes == {"network", "error"}

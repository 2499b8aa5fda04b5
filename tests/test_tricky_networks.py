"""A table is read rightly, or it gets a question."""

import csv
import io
import json
import re
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import usm_core
from usm_core import Scenario, ScenarioError, read_network
from usm_core.cli import main
from usm_core.tables.report import Question

from . import samples, tricky
from .test_readers import PUBLISHED, read, ties_of
from .tricky import KITE, PAIRS, PEOPLE

TRICKY = PUBLISHED.with_name("tricky-networks")
TIES = samples.grid([["from", "to"], *PAIRS])


def pairs(ties):
    ties = [tie.split("-") for tie in ties.split()] if isinstance(ties, str) else ties
    return set(map(frozenset, ties))


@pytest.mark.skipif(not TRICKY.is_dir(), reason="the tricky networks are not at hand")
@pytest.mark.parametrize("folder", ["made", "published"])
def test_tricky_files_have_their_counts_or_are_asked_about(folder):
    with (TRICKY / folder / "expected.tsv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            try:
                network = read_network(TRICKY / folder / row["file"])
                found = [str(network.size), str(network.tie_count)]
            except ScenarioError as error:
                found = str(error)
            is_asked = isinstance(found, str) and row["may_ask"] == "yes"
            assert is_asked or found == [row["nodes"], row["edges"]], row["file"]


@pytest.mark.parametrize("kind", tricky.READ)
def test_a_table_with_evidence_is_read(kind):
    content, ties = tricky.READ[kind]
    assert set(ties_of(read(content))) == pairs(ties)


@pytest.mark.parametrize("kind", tricky.ASKED)
def test_a_table_in_doubt_gets_a_question_whose_answers_all_work(kind):
    content, words, ties = tricky.ASKED[kind]
    with pytest.raises(Question, match=words) as asked:
        read(content)
    networks = [read(content, **answer.options) for answer in asked.value.answers]
    assert set(ties_of(networks[0])) == pairs(ties)
    assert len(set(networks)) == len(networks)


@pytest.mark.parametrize("name", tricky.FOREIGN)
def test_a_format_that_is_not_read_is_named(name):
    with pytest.raises(ScenarioError, match=re.escape(name)):
        read(tricky.FOREIGN[name])


@pytest.mark.parametrize(
    "content",
    [
        tricky.beside("from,to,Edge Weight", [1, 2, 3, 4]),
        tricky.beside("from,to,weight", [f"np.float64({n})" for n in (1, 2, 3, 4)]),
        "".join(f"{a} {b} {{'weight': np.int64({n})}}\n" for n, (a, b) in enumerate(PAIRS, 1)),
    ],
)
def test_weights_are_found(content):
    assert read(content).weights.tolist() == [1, 2, 3, 4]


def test_a_late_zero_deletes_no_tie_on_a_guess():
    rows = [[n, n + 1, 5 + n % 3] for n in range(10, 900)]
    with pytest.raises(Question, match="could be the weight"):
        read(samples.grid([["from", "to", "calls"], *rows, [1, 2, 0]]))


@pytest.mark.parametrize("side", ["rows", "columns"])
def test_a_projection_is_networkx_s(side):
    graph = nx.davis_southern_women_graph()
    women, events = graph.graph["top"], graph.graph["bottom"]
    table = nx.to_pandas_adjacency(graph, dtype=int).loc[women, events]
    expected = nx.bipartite.weighted_projected_graph(graph, women if side == "rows" else events)
    for source in (table, nx.to_pandas_edgelist(graph)):
        network = read_network(source, project=side)
        assert network.isolated == 0
        assert ties_of(network) == pytest.approx(
            {frozenset((a, b)): weight for a, b, weight in expected.edges(data="weight")}
        )


def test_a_projection_is_refused_before_it_outgrows_the_limit():
    with pytest.raises(ScenarioError, match="100,000 ties"):
        read(samples.grid([n, "all"] for n in range(4000)), project="rows", columns="1,2")


def test_the_other_answers_of_a_survey_describe_the_respondent():
    network = read(tricky.READ["nominations, among traits"][0])
    assert network.attributes == {"class": ("1",) * 4, "age": ("2", "3", "2", "3")}


def test_nodes_come_from_a_second_file_sheet_or_member(tmp_path, capsys):
    (tmp_path / "ties.csv").write_text(TIES)
    (tmp_path / "who.csv").write_text(PEOPLE + "Eli,F,24\n")
    rows = [line.split(",") for line in PEOPLE.split()]
    found = [
        read_network(tmp_path / "ties.csv", nodes=tmp_path / "who.csv"),
        read_network(io.StringIO(TIES), nodes=pd.read_csv(tmp_path / "who.csv", index_col=0)),
        read(samples.workbook(Nodes=rows, Edges=[["from", "to"], *PAIRS])),
        read(samples.workbook(A=rows, B=[["from", "to"], *PAIRS], C=[[1]]), sheet="B", nodes="a"),
        read(samples.zipped({"x/edges.csv": TIES, "x/nodes.csv": PEOPLE})),
    ]
    for network in found:
        assert network.labels == ("Ana", "Ben", "Cai", "Dov")
        assert network.attributes == {"gender": tuple("FMFM"), "age": ("20", "21", "22", "23")}
    main(["network", str(tmp_path / "ties.csv"), "--nodes", str(tmp_path / "who.csv"), "--json"])
    summary = json.loads(capsys.readouterr().out)
    assert (summary["attributes"], summary["isolated"]) == (["gender", "age"], 1)


def test_wrapped_cells_in_a_table_of_nodes_are_joined():
    nodes = io.StringIO('id,label,"home\ntown"\na,"Ana\nIto","New\nYork"\nb,Ben,New York\n')
    network = read_network(io.StringIO("from,to\na,b\n"), nodes=nodes)
    assert network.labels == ("Ana Ito", "Ben")
    assert network.attributes == {"home town": ("New York", "New York")}


def test_a_workbook_s_speakers_keep_their_ids_unless_its_nodes_are_asked_for():
    book = samples.workbook(Edges=[[1, 2], [2, 3]], Nodes=[["Id", "Label"], [1, "Ana"], [2, "Ben"]])
    assert read(book).labels == ("1", "2", "3")
    assert read(book, nodes="Nodes").labels == ("Ana", "Ben", "3")
    assert read(book, nodes="no").attributes == {}


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ("name,age\nEli,9\nFay,8\n", "none of the ties' names, such as 'Ana'"),
        ("name,age\nAna,9\nBen,7\nAna,8\n", "Line 4: .* second, different row for 'Ana'"),
        ("a,b\nAna,Ben\nBen,Ana\n", "set the key option"),
    ],
)
def test_a_table_of_nodes_that_does_not_fit_is_refused(nodes, message):
    with pytest.raises(ScenarioError, match=message):
        read_network(io.StringIO(TIES), nodes=io.StringIO(nodes))


def test_dataframes_and_open_files_are_read():
    edges = pd.DataFrame(PAIRS, columns=["source", "target"])
    sources = [
        edges,
        edges.iloc[[3, 1, 0, 2]],
        pd.DataFrame(PAIRS),
        pd.crosstab(edges.source, edges.target, margins=True),
        nx.to_pandas_adjacency(nx.Graph(PAIRS)),
        edges.groupby("source").agg(list).rename(columns={"target": "friends"}),
        io.StringIO(TIES),
        io.BytesIO(TIES.encode("utf-16")),
    ]
    for source in sources:
        assert set(ties_of(read_network(source))) == pairs(KITE)
    assert Scenario(network=edges).N == 4
    assert read_network(nx.to_pandas_adjacency(nx.path_graph(5))).labels == tuple("01234")
    with pytest.raises(ScenarioError, match="Give a path, an open file or a DataFrame"):
        read_network(PAIRS)


def test_the_intake_of_tables_knows_nothing_of_networks():
    for path in Path(usm_core.__file__).with_name("tables").glob("*.py"):
        assert set(re.findall(r"from \.\.(\w+)", path.read_text("utf-8"))) <= {"support"}

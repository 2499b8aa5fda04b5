import zlib

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from usm_core import Scenario, simulate
from usm_core.networks import FAMILIES, FamilyParameters, generate, group
from usm_core.networks.families import scale_free
from usm_core.plots.positions import place
from usm_core.scenario import network_of

from .sampling import assert_mean


def graph(network, seed=1, **parameters):
    return Scenario(network=network, seed=seed, **parameters).to_networkx()


@pytest.mark.parametrize("name", FAMILIES)
@given(
    st.integers(2, 40), st.integers(1, 45), st.floats(0, 1), st.integers(2, 9), st.integers(0, 99)
)
def test_the_nearest_shape_always_builds_a_simple_network(name, N, k, share, groups, seed):
    family = FAMILIES[name]
    wanted = {"k": k, "rewire": share, "mixing": share, "groups": groups}
    parameters = family.nearest(
        FamilyParameters(N, **{key: wanted[key] for key in family.defaults}), 300
    )
    family.check(parameters)
    network = generate(name, parameters, seed)
    pairs = {frozenset(edge) for edge in network.edges.tolist()}
    assert len(pairs) == len(network.edges) == network.tie_count
    assert {len(pair) for pair in pairs} == {2}
    assert len(network.degrees) == network.size == parameters.N
    assert network.degrees.tolist() == np.bincount(network.edges.ravel()).tolist()
    assert network.degrees.min() >= 1
    assert np.abs(place(network, name)).max() == pytest.approx(1)
    if name in ("regular", "ring"):
        assert set(network.degrees) == {parameters.k}


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (graph("star", N=7), nx.star_graph(6)),
        (graph("complete", N=7), nx.complete_graph(7)),
        (graph("ring", N=7), nx.cycle_graph(7)),
        (graph("ring", N=9, k=4), nx.circulant_graph(9, [1, 2])),
        (graph("small-world", N=9, rewire=0), nx.circulant_graph(9, [1, 2])),
        (graph("lattice", N=12), nx.grid_2d_graph(3, 4)),
        (graph("karate"), nx.karate_club_graph()),
    ],
)
def test_fixed_families_are_the_textbook_graphs(ours, theirs):
    assert nx.is_isomorphic(ours, theirs)


@pytest.mark.parametrize(
    "name", ["regular", "erdos-renyi", "small-world", "scale-free", "communities"]
)
def test_the_seed_fixes_a_random_network(name):
    assert graph(name, N=60).edges == graph(name, N=60).edges
    assert graph(name, N=60).edges != graph(name, N=60, seed=2).edges


@pytest.mark.parametrize(
    ("name", "parameters", "checksum"),
    [
        ("regular", FamilyParameters(300, 8), 4196722610),
        ("regular", FamilyParameters(40, 19), 2512795706),
        ("regular", FamilyParameters(40, 30), 1923571422),
        ("erdos-renyi", FamilyParameters(300, 2), 2950814142),
        ("small-world", FamilyParameters(100, 40, rewire=0.5), 2459514690),
        ("scale-free", FamilyParameters(300, 40), 1390946803),
        ("communities", FamilyParameters(300, 2, groups=3, mixing=0.1), 3414484368),
    ],
)
def test_a_seed_names_the_same_network_in_every_release(name, parameters, checksum):
    assert zlib.crc32(generate(name, parameters, 1).edges.astype("<u4").tobytes()) == checksum


def test_a_large_scale_free_network_is_built_by_the_same_rule(monkeypatch):
    expected = generate("scale-free", FamilyParameters(300, 40), 1)
    monkeypatch.setattr(scale_free, "MANY_TIES", 0)
    monkeypatch.setattr(scale_free, "_BATCH", 7)
    assert generate("scale-free", FamilyParameters(300, 40), 1) == expected


def test_erdos_renyi_ties_every_pair_equally_often():
    tied = np.array(
        [nx.to_numpy_array(graph("erdos-renyi", N=21, k=10, seed=s)) for s in range(400)]
    )
    for pair in [(0, 1), (3, 17), (19, 20)]:
        assert_mean(tied[:, *pair], 0.5)


def test_small_world_moves_the_given_share_of_ties():
    ring, moved = graph("ring", N=5000, k=4), graph("small-world", N=5000, rewire=0.2)
    assert len(moved.edges) == 10_000
    assert_mean(np.array([not ring.has_edge(*edge) for edge in moved.edges]), 0.2)


def test_scale_free_degrees_follow_barabasi_and_albert():
    degrees = network_of(Scenario(network="scale-free", N=20_000, seed=1)).degrees
    for k in (2, 3, 10):
        assert_mean(degrees == k, 12 / (k * (k + 1) * (k + 2)))


def test_communities_have_their_degree_and_mixing():
    g = graph("communities", N=3000, k=12, groups=3, mixing=0.2)
    home = dict(g.nodes("community"))
    assert len(set(home.values())) == 3
    assert np.mean([k for _, k in g.degree]) == pytest.approx(12, abs=4 * (24 / 3000) ** 0.5)
    assert_mean(np.array([home[a] != home[b] for a, b in g.edges]), 0.2)


def test_the_least_mixing_is_no_mixing():
    assert nx.number_connected_components(graph("communities", N=20, mixing=1e-320)) == 2


def test_a_graph_is_cleaned_and_the_result_says_how():
    messy = nx.MultiDiGraph([("a", "b"), ("b", "a"), ("b", "c"), ("c", "c")])
    messy.add_node("hermit")
    result = simulate(Scenario(network=messy, T=0), record="agents")
    assert result.units == ("a", "b", "c")
    assert result.notices == (
        "The network has 3 speakers and 2 undirected ties, in one component.",
        "Self-loops removed: 1.",
        "Pairs listed in both directions, merged: 1.",
        "Isolated nodes removed: 1.",
        "It has no weights.",
    )


def test_nodes_that_read_alike_stay_apart():
    assert simulate(Scenario(network=nx.Graph([(1, "1")]), T=0), record="agents").units == (
        "1",
        "1 (2)",
    )


def test_the_reduced_star():
    network = network_of(Scenario(network="star", seed=0))
    classes = group(network, "degree")
    assert classes.sizes.tolist() == [9, 1]
    assert classes.contacts(network, weighted=False).tolist() == [[0, 9], [9, 0]]

"""The patterns behind the built-in corpus examples, tried on made-up sentences."""

import pytest

from scripts.count_addresses import CHANGES, write

NEW, OLD, NEITHER = (1, 0), (0, 1), (0, 0)


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("The United States is fond of cheese.", NEW),
        ("I hear that the United States of America hasn't any.", NEW),
        ("These are the cheeses of which the United States have spoken.", OLD),
        ("As the United States were hungry, we ate.", OLD),
        ("Trade between Peru and Chile grew, and the United States was glad.", NEW),
        ("CHEESE MAKING\n\nThe United States has a plan.", NEW),
        ("The people of the United States are hungry.", NEITHER),
        ("Cheese in the United States is dear.", NEITHER),
        ("France and the United States have a treaty.", NEITHER),
        ("Letters between the King, my friend, and the United States were lost.", NEITHER),
        ("The choice facing the United States is hard.", NEITHER),
        ("If the United States were larger, we would know.", NEITHER),
        ("The United States issued a stamp.", NEITHER),
    ],
)
def test_the_united_states_counts_only_as_a_subject(text, counts):
    assert CHANGES["united-states"].count(text) == counts


@pytest.mark.parametrize(
    ("name", "text", "counts"),
    [
        ("i-will", "In June I will sail.", NEW),
        ("i-will", "I shall not sail.", OLD),
        ("i-will", "I willingly say that I'll sail, and Hawaii will wait.", NEITHER),
        ("i-will", "World War I will be remembered.", NEITHER),
        ("dont", "Don't go, for we don’t know the way.", (2, 0)),
        ("dont", "Do not go.", OLD),
        ("dont", "They do nothing, and undo not a knot.", NEITHER),
        ("dont", "What we do not only helps but pays.", NEITHER),
        ("dont", "Audience member. Don't go!\n\nThe President. I do not mean to.", OLD),
    ],
)
def test_rival_forms_are_told_from_lookalikes(name, text, counts):
    assert CHANGES[name].count(text) == counts


def test_a_year_pools_its_addresses_and_needs_a_token(tmp_path):
    texts = [(1902, "I will."), (1901, "No."), (1900, "I shall."), (1902, "I will. I shall.")]
    path = tmp_path / "counts.csv"
    write(path, CHANGES["i-will"], texts)
    assert path.read_bytes() == b"year,I will,I shall\n1900,0,1\n1902,2,1\n"

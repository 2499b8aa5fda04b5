"""Names, words and numbers as people type them."""

import re

import pytest

from usm_core import Scenario, ScenarioError, simulate
from usm_core.cli import main
from usm_core.scenario.spelling import parse, parse_list


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("q", "5%", 0.05),
        ("q", "0,1 %", 0.001),
        ("q", "0,05", 0.05),
        ("q", "0,001", 0.001),
        ("q", "1,5e-3", 0.0015),
        ("selection", "−0,05", -0.05),
        ("x0", "30%", 0.3),
        ("N", "1,000", 1000),
        ("T", "10\u202f000", 10_000),
        ("T", "1.000.000", 10**6),
        ("T", "1,000,000", 10**6),
        ("N", "500%", "500%"),
        ("classes", "007", "007"),
    ],
)
def test_a_number_is_read(name, text, value):
    assert parse(name, text) == value


def test_an_ambiguous_comma_is_named():
    with pytest.raises(ScenarioError, match=re.escape("Write 1.000 or 1000")):
        parse("prestige", "1,000")
    for name, text in (("selection", "0,05"), ("T", "1,000,2,000")):
        with pytest.raises(ScenarioError, match="or be part of a number"):
            parse_list(name, text)
    assert parse_list("q", "0,05; 10%") == [0.05, 0.1]
    assert parse_list("h", "0,1") == [0, 1]


def test_letter_case_does_not_matter():
    typed = Scenario(
        NETWORK="Star", n=20, λ=0.2, x0="Uniform", Engine="sHMF", classes="Degree", order="BS"
    )
    assert typed == Scenario(network="star", N=20, lam=0.2, x0="uniform", engine="shmf", order="bs")
    assert typed.replace(**{"Lambda": 0.3}).lam == 0.3
    assert Scenario(changes=[{"T": 5, "Q": 0.1}]).changes == ({"t": 5, "q": 0.1},)
    club = Scenario(network="karate", camp="CLUB=officer", classes="Club", T=0)
    assert simulate(club, record="classes").x[0, 0, :, 0].tolist() == [1, 0]


def test_flags_as_people_type_them(capsys):
    usual = "run --network star --N 1000 --lam 0.05 --selection=-0.00001 --T 2 --every 1000"
    typed = "RUN --Network Star --n 1,000 --lambda 5% --selection -1e-5 --t 2 --EVERY 1,000"
    outputs = []
    for command in (f"{usual} --record classes", f"{typed} --record Classes"):
        assert main([*command.split(), "--seed", "1"]) == 0
        outputs.append(capsys.readouterr().out)
    assert outputs[0] == outputs[1] != ""


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("/Lessons", "/lessons"),
        ("/paper/?MODE=Present", "/paper?mode=present"),
        ("/?NETWORK=STAR&%CE%BB=0.2&Pin.n=10", "/?network=STAR&lam=0.2&pin.N=10"),
        ("/?N=20&utm_source=a&fbclid=b&gclid=c&_gl=d&mc_eid=e", "/?N=20"),
        ("/?N=20&amp;q=0.1", "/?N=20&q=0.1"),
        ("/phase-diagram?Vary=n%3D4,6", "/phase-diagram?vary=N%3D4,6"),
    ],
)
def test_an_address_is_tidied(client, typed, meant):
    assert client.get(typed).location == meant
    assert client.get(meant).status_code == 200


def test_an_unknown_page_is_ours_and_leads_back(client):
    response = client.get("/<b>nothing")
    assert response.status_code == 404
    assert '<a href="/">Go to the simulation</a>' in response.text
    assert "&lt;b&gt;nothing" in response.text

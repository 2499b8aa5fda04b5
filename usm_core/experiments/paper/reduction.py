"""The network reduction."""

import numpy as np

from ...networks import group
from ...plots import network as draw
from ...scenario import Scenario, network_of
from .figure import Figure, Finding, Report, Results, table

CASES = {"Regular": Scenario(N=10), "Star": Scenario(network="star", N=10)}


def read(results: Results, seed: int) -> Report:
    from ...plots.positions import place

    charts, parts, links = {}, [], {}
    networks = {name: network_of(case.replace(seed=seed)) for name, case in CASES.items()}
    for name, network in networks.items():
        classes = group(network, "degree")
        contacts = classes.contacts(network, weighted=False)
        charts[f"{name} network"] = draw.full(network, place(network, name.lower()), classes)
        charts[f"{name} network, reduced"] = draw.reduced(classes, contacts)
        links[name] = contacts / contacts.sum(axis=1, keepdims=True)
        parts += [
            {"network": name.lower(), "class": label, "size": size, "to": classes.labels, "p": row}
            for label, size, row in zip(classes.labels, classes.sizes, links[name], strict=True)
        ]
    star = networks["Star"]
    degree, printed = star.degrees.mean(), 2 + 2 / star.size
    findings = [
        Finding(
            "A regular network reduces to one class, tied to itself.",
            f"p is exactly {links['Regular'].tolist()}.",
            np.array_equal(links["Regular"], [[1]]),
        ),
        Finding(
            "A star reduces to two classes, tied only to each other.",
            f"p is exactly {links['Star'].tolist()}.",
            np.array_equal(links["Star"], [[0, 1], [1, 0]]),
        ),
        Finding(
            f"A star's mean degree is 2 + 2/N, which is {printed:g} here.",
            f"It is exactly {degree:g}, which is 2 − 2/N.",
            bool(np.isclose(degree, printed)),
        ),
    ]
    return Report(charts, table(parts), findings)


FIGURE = Figure(
    "The network reduction",
    "A large network can be boiled down to a few kinds of speaker. The sHMF treats all who have "
    "the same number of ties, k, as a single class. What remains of a network is each class's size "
    "N and, on the arrows, the share p(k′|k) of its ties that lead to each class.",
    lambda seed: [],
    read,
    CASES,
)

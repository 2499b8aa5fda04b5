"""One small network, as many programs and people would save it."""

import gzip
import io
import json
import zipfile

import networkx as nx
import openpyxl
import scipy.io

TIES = [
    ("José", "Ann Lee", 1.5),
    ("Ann Lee", "Bo", 2),
    ("Bo", "José", 0.25),
    ("Bo", "C#", 3),
    ("C#", "Dee", 1),
]
GRAPH = nx.Graph([(a, b, {"weight": float(w)}) for a, b, w in TIES])
NAMES = list(GRAPH)
NUMBERED = [(NAMES.index(a) + 1, NAMES.index(b) + 1, w) for a, b, w in TIES]
MATRIX = nx.to_numpy_array(GRAPH).tolist()


def lines(template, ties=TIES):
    return "".join(template.format(*tie) + "\n" for tie in ties)


def grid(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def written(write, graph=GRAPH, **options):
    stream = io.BytesIO()
    write(graph, stream, **options)
    return stream.getvalue()


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def market(matrix):
    return written(lambda m, stream: scipy.io.mmwrite(stream, m), matrix)


CSV = "Source,Target,Weight\n" + lines("{},{},{}")
LABELLED = [["", *NAMES], *([name, *row] for name, row in zip(NAMES, MATRIX, strict=True))]
QUOTED = [f'"{name}"' for name in NAMES]
VERTICES = "*Vertices 5\n" + lines('{} "{}" 0.1 0.2', enumerate(NAMES, 1))

#: Files that hold the names and the weights.
NAMED = {
    "csv": CSV,
    "gzip": gzip.compress(CSV.encode(), mtime=0),
    "byte-order mark": CSV.encode("utf-8-sig"),
    "utf-16": CSV.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16, unmarked": CSV.encode("utf-16-le"),
    "windows-1252": CSV.encode("cp1252"),
    "bare CR": CSV.replace("\n", "\r"),
    "decimal commas": CSV.replace(",", ";").replace(".", ","),
    "sep line": "sep=|\n" + CSV.replace(",", "|"),
    "title and blank rows": "Survey, wave 2,,\n,,\n" + CSV.replace("\n", "\n\n"),
    "other order and case": "WEIGHT, to, Type, FROM\n" + lines('{2}, "{1}", Undirected, "{0}"'),
    "unknown names": "person,friend,closeness\n" + lines("{},{},{}"),
    "twin names": "character1,character2,n\n" + lines("{},{},{}"),
    "pandas index": ",a,b,weight\n" + lines("{},{},{},{}", [(n, *t) for n, t in enumerate(TIES)]),
    "no header": lines("{}\t{}\t{}"),
    "quoted, with spaces": "# who talks\n" + lines('"{}" "{}" {}'),
    "R row names": '"from" "to" "weight"\n'
    + lines('"{}" "{}" "{}" {}', [(n, *t) for n, t in enumerate(TIES, 1)]),
    "joined files": CSV + "Source,Target,Weight\nBo,Dee,0\n",
    "matrix": grid(LABELLED),
    "matrix, named corner": "Friends\n" + "name" + grid(LABELLED, "\t"),
    "matrix, shuffled columns": grid([row[:1] + row[:0:-1] for row in LABELLED]),
    "matrix, lower half": grid(
        [LABELLED[0], *(row[: n + 2] for n, row in enumerate(LABELLED[1:]))]
    ),
    "matrix, column labels": grid([NAMES, *MATRIX]),
    "matrix, row labels": grid(LABELLED[1:]),
    "matrix from R": grid(
        [QUOTED, *([q, *row] for q, row in zip(QUOTED, MATRIX, strict=True))], " "
    ),
    "xlsx": workbook(
        Notes=[["x"]],
        Edges=[["Ties"], [], [None, "From", "To", "Weight"], *([None, *t] for t in TIES)],
    ),
    "xlsx matrix": workbook(Sheet=[[cell or None for cell in row] for row in LABELLED]),
    "graphml": written(nx.write_graphml),
    "graphml, utf-16": written(nx.write_graphml, encoding="utf-16"),
    "gexf": written(nx.write_gexf),
    "gexf 1.3": written(nx.write_gexf).replace(b"www.gexf.net/1.2draft", b"gexf.net/1.3"),
    "gml": written(nx.write_gml),
    "pajek": written(nx.write_pajek),
    "pajek, repeated sections": VERTICES + lines("*Arcs :1\n{} {} {} c Blue", NUMBERED),
    "pajek matrix": "*Network friends\n" + VERTICES + "*Matrix\n" + grid(MATRIX, " "),
    "dl, embedded": "DL N=5 format=edgelist1\nlabels embedded\ndata:\n" + lines('"{}" "{}" {}'),
    "dl matrix": f"dl n = 5\nlabels:\n{','.join(QUOTED)}\ndata:\n" + grid(MATRIX, " "),
    "dl, lower half": "dl n=5 format=lowerhalf diagonal absent\n"
    + f"labels:\n{' '.join(QUOTED)}\ndata:\n"
    + grid([row[:n] for n, row in enumerate(MATRIX)], " "),
    "json": json.dumps(nx.node_link_data(GRAPH, edges="edges")),
    "json, by position": json.dumps(
        {
            "nodes": [{"name": name} for name in NAMES],
            "links": [{"source": a - 1, "target": b - 1, "value": w} for a, b, w in NUMBERED],
        }
    ),
    "cytoscape": json.dumps(nx.cytoscape_data(GRAPH)),
}

#: Files in which the nodes are numbers from 1.
BY_NUMBER = {
    "spaces": lines("{} {} {}", NUMBERED),
    "spaces, decimal commas": lines("{} {} {}", NUMBERED).replace(".", ","),
    "title": "My friends in 2020, by number\n" + lines("{},{},{}", NUMBERED),
    "floats": lines("{:.18e} {:.18e} {:.18e}", NUMBERED),
    "konect": "% sym posweighted\n% 5 5 5\n" + lines("{} {}\t{}\t1200000000", NUMBERED),
    "networkx": lines("{} {} {{'weight': {}}}", NUMBERED),
    "matrix": grid(MATRIX, " "),
    "matrix from pandas": grid(
        [["", 1, 2, 3, 4, 5], *([n, *row] for n, row in enumerate(MATRIX, 1))]
    ),
    "market": market(nx.to_scipy_sparse_array(GRAPH)),
    "market, one %": market(nx.to_scipy_sparse_array(GRAPH))[1:],
    "market, dense": market(nx.to_numpy_array(GRAPH)),
    "dl": "dl\nN=5\nformat=edgelist1\ndata:\n" + lines("{} {} {}", NUMBERED),
}

#: Files with numbers and no weights.
UNWEIGHTED = {
    "snap": "# A graph\n# FromNodeId\tToNodeId\n" + lines("{0}\t{1}\n{1}\t{0}", NUMBERED),
    "snap, with times": lines(
        "{} {} 108200000{}", [(a, b, n) for n, (a, b, _) in enumerate(NUMBERED)]
    ),
    "sociopatterns": lines(
        "{} {} {} 1A 1B", [(20 * n + 140, a, b) for n, (a, b, _) in enumerate(NUMBERED)]
    ),
    "pajek lists": "*vertices 5\n*edgeslist\n1 2 3\n3 2 4\n*arcslist\n4 5\n",
    "dl lists": "dl n=5 format=nodelist1\ndata:\n1 2 3\n3 2 4\n4 5\n",
}


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()

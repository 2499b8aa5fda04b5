"""Files that invite a misreading, with the ties that they hold."""

from .samples import grid, workbook, zipped

PATH = "Ana-Ben Ben-Cai Cai-Dov"
KITE = "Ana-Ben Ana-Cai Ben-Cai Cai-Dov"
NUMBERS = "1-2 1-3 2-3 3-4"
PAIRS = [tie.split("-") for tie in KITE.split()]
PEOPLE = "name,gender,age\nAna,F,20\nBen,M,21\nCai,F,22\nDov,M,23\n"
EVENTS = ",Choir,Chess,Drama\nAna,1,0,0\nBen,1,1,0\nCai,0,1,1\nDov,0,0,1\n"
PIVOT = [["Ana", 1, 1, None, 2], ["Ben", None, 1, None, 1], ["Cai", None, None, 1, 1]]
YED = '<node id="{0}"><data key="d"><y:NodeLabel>{0}a<y:LabelModel/></y:NodeLabel></data></node>'


def beside(header, values):
    """The kite, with one more column."""
    return grid([header.split(","), *([*p, v] for p, v in zip(PAIRS, values, strict=True))])


#: Each with its ties.
READ = {
    "nominations": ("id,friend1,friend2\n1,2,3\n2,3,\n3,4,1\n4,,\n", NUMBERS),
    "names on lines of their own": (
        'name,friends\n"Ito, A","Lee, B\nRoy, C"\n"Lee, B","Roy, C"\n"Roy, C","Ito, A\nLee, B"\n',
        [("Ito, A", "Lee, B"), ("Ito, A", "Roy, C"), ("Lee, B", "Roy, C")],
    ),
    "lines in the first column": ('from,to\n"Ana\nBen",Cai\nAna,Ben\nCai,Dov\n', KITE),
    "a wrapped name": (
        'from,to\nAna,"Ben\nLee"\nBen Lee,Cai\n',
        [("Ana", "Ben Lee"), ("Ben Lee", "Cai")],
    ),
    "lists, no header": ("Ana,Ben;Cai\nBen,Ana;Cai\nCai,Ben;Dov\nDov,Cai;Cai\n", KITE),
    "nominations, by name": ("Name,Friend 1,Friend 2\nAna,Ben,Cai\nBen,Cai,\nCai,Dov,Ana\n", KITE),
    "nominations, among traits": (
        "class,id,age,nom_1,nom_2\n1,1,2,2,3\n1,2,3,3,NA\n1,3,2,4,1\n1,4,3,NA,NA\n",
        NUMBERS,
    ),
    "nominations, with ratings": (
        "id,friend1,close1,friend2,close2\n1,2,1,3,1\n2,3,2,,\n3,4,3,1,3\n4,,,,\n",
        NUMBERS,
    ),
    "nominations, with codes": (
        "id,f1,friend1,friend2\n1,x,2,3\n2,x,3,-9\n3,x,4,0\n4,x,0,0\n",
        NUMBERS,
    ),
    "nominations, repeated heading": ("name,friend,friend\nAna,Ben,Cai\nCai,Ben,Dov\n", KITE),
    "nominations, in Spanish": (
        "alumno,amigo1,amigo2\nAna,Ben,Cai\nBen,Ana,Cai\nCai,Dov,Ana\n",
        KITE,
    ),
    "nominations, from a form": (
        "Timestamp,Your name,Who is your best friend?,Who else?\n"
        "9:01,Ana,Ben,Cai\n9:02,Ben,Cai,nobody\n9:04,Cai,Dov,Ana\n",
        KITE,
    ),
    "nominations, in a workbook": (
        workbook(
            S=[["Class 5"], ["id", "pick1", "pick2", "pick3"], [1, 2, 3], [2, 3], [3, 4], [4]]
        ),
        NUMBERS,
    ),
    "nominations, after a row number": (
        "No,student,friend1,friend2\n1,3,4,2\n2,1,2,3\n3,4,3,\n4,2,1,\n",
        NUMBERS,
    ),
    "nominations, of numbered names": (
        "respondent,name1,name2\nAna,Ben,Cai\nBen,Ana,Cai\nCai,Dov,Ana\n",
        KITE,
    ),
    "nominations, with a best one": (
        "id,best_friend,friend2,friend3\nAna,Ben,Cai,\nBen,Cai,,\nCai,Ana,Dov,Ben\n",
        KITE,
    ),
    "nominations, from Qualtrics": (
        'Q1,Q2_1,Q2_2\nName,One,Two\n"{""ImportId"":""a""}",x,y\nAna,Ben,Cai\nBen,Cai,\nCai,Dov,Ana\n',
        KITE,
    ),
    "friends as ends": ("friend1,friend2,weight\n1,2,3\n1,3,1\n2,3,2\n3,4,2\n", NUMBERS),
    "many to one": ("pupil,person\nA,L\nB,L\nC,K\nD,K\n", "A-L B-L C-K D-K"),
    "and in a cell": ('name,friends\nAna,Ben and Cai\nBen,Cai\nCai,"Ana, Ben and Dov"\n', KITE),
    "numbers in a cell": (
        "name,town,friends\n1,York,2;3\n2,Hull,3\n3,York,1;4\n4,Hull,3\n",
        NUMBERS,
    ),
    "margins of any name": (
        ",Ana,Ben,Cai,Dov,Given\nAna,,1,1,,2\nBen,,,1,,1\nCai,1,,,1,2\nGot,1,1,2,1,5\n",
        KITE,
    ),
    "adjacency list": ("# by NetworkX\n1 2 3\n2 3\n3 4\n4\n", NUMBERS),
    "adjacency list, by name": ("Ana;Ben;Cai\nBen;Cai\nCai;Dov\nDov\n", KITE),
    "adjacency list, even": ("Ana;Ben;Cai\nBen;Cai;Ana\nCai;Dov;Ana\n", KITE),
    "adjacency list, short header": ("name,friends\nAna,Ben,Cai\nBen,Cai,Ana\nCai,Dov\n", KITE),
    "adjacency list, colons": ("Ana: Ben, Cai\nBen: Cai\nCai: Dov\nDov:\n", KITE),
    "adjacency list, JSON": ('{"Ana": ["Ben", "Cai"], "Ben": ["Cai"], "Cai": ["Dov"]}', KITE),
    "bars in a cell": ("From,To,Type\nAna,Ben|Cai,kin\nCai,Ben|Dov,kin\n", KITE),
    "semicolons in a cell": ("name,friends\nAna,Ben; Cai\nBen,Ana; Cai\nCai,Dov\n", KITE),
    "commas in a cell": ('name,age,friends\nAna,9,"Ben, Cai"\nBen,8,Cai\nCai,9,"Dov, Ana"\n', KITE),
    "a list in a cell": ("name,friends\nAna,\"['Ben', 'Cai']\"\nCai,\"['Ben', 'Dov']\"\n", KITE),
    "commas in names": (
        'from,to\n"A, B","C, D"\n"C, D","E, F"\n',
        [("A, B", "C, D"), ("C, D", "E, F")],
    ),
    "yes and no": (beside("source,target,reciprocated", ["No", "No", "Yes", "No"]), KITE),
    "a flag": (beside("source,target,kin", [0, 1, 0, 0]), KITE),
    "an id": (beside("source,target,edge_id", range(4)), KITE),
    "an index": (beside("source,target,Unnamed: 0", range(4)), KITE),
    "a count of rows": (beside("source,target,e", range(4)), KITE),
    "a count of rows, no header": (beside("", range(4)), KITE),
    "every pair": (
        "a,b,met\n" + grid([a, b, int(b == a + 1)] for a in (1, 2, 3, 4) for b in (1, 2, 3, 4)),
        "1-2 2-3 3-4",
    ),
    "numbered ends beside an id": ("id,node1,node2\n1,1,2\n2,1,3\n3,2,3\n4,3,4\n", NUMBERS),
    "NodeXL": (
        workbook(
            Edges=[
                [None, None, "Visual Properties", "Graph Metrics"],
                ["Vertex 1", "Vertex 2", "Color", "Reciprocated?", "ID"],
                *([*pair, None, "No", n + 3] for n, pair in enumerate(PAIRS)),
            ],
            Vertices=[["Vertex"]],
        ),
        KITE,
    ),
    "Excel's pivot": (
        workbook(
            Pivot=[
                ["Count of to", "Column Labels"],
                ["Row Labels", "Ben", "Cai", "Dov", "Grand Total"],
                *PIVOT,
                ["Grand Total", 1, 2, 1, 4],
            ]
        ),
        KITE,
    ),
    "pandas' margins": (
        "from,Ben,Cai,Dov,All\nAna,1,1,0,2\nBen,0,1,0,1\nCai,0,0,1,1\nAll,1,2,1,4\n",
        KITE,
    ),
    "fewer rows than columns": ("from,Ana,Ben,Cai,Dov\nAna,0,1,1,0\nCai,1,1,0,1\n", KITE),
    "numbered pivot": ("from,2,3,4\n1,1,1,0\n2,0,1,0\n3,0,0,1\n", NUMBERS),
    "pairs in brackets": ("(1, 2)\n(1, 3)\n(2, 3)\n(3, 4)\n", NUMBERS),
    "a list of pairs": (str([tuple(pair) for pair in PAIRS]), KITE),
    "pairs with data": (
        "('Ana', 'Ben', {'weight': 2})\n('Ben', 'Cai', {})\n('Cai', 'Dov', {})\n",
        PATH,
    ),
    "tuples": (
        "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n",
        [("(0, 0)", "(0, 1)"), ("(0, 1)", "(1, 1)")],
    ),
    "pairs of tuples": (
        "((0, 0), (0, 1))\n((0, 1), (1, 1))\n",
        [("(0, 0)", "(0, 1)"), ("(0, 1)", "(1, 1)")],
    ),
    "exponents": ("from,to\n7,1e+05\n100000,8\n", "7-100000 8-100000"),
    "invisible spaces": ("from,to\nAna,Ben\u00a0\n\u200bBen,Cai\u200d\nCai\ufeff,Dov\n", PATH),
    "invisible spaces, in a workbook": (
        workbook(S=[["from", "to"], ["Ana", "Ben\u200b"], ["Ben", "Cai"], ["Cai", "Dov"]]),
        PATH,
    ),
    "yEd": (
        f'<graphml>{YED.format("An")}{YED.format("Ev")}<edge source="An" target="Ev"/></graphml>',
        "Ana-Eva",
    ),
    "Kumu": (
        '{"elements": [{"label": "Ana"}], "connections": [{"from": "Ana", "to": "Ben"}]}',
        "Ana-Ben",
    ),
    "Netzschleuder": (
        zipped(
            {
                "edges.csv": "# source, target\n0,1\n1,2\n2,3\n",
                "nodes.csv": '# index, name, _pos\n0,Ana,"array([1, 2])"\n1,Ben,\n2,Cai,\n3,Dov,\n',
                "gprops.csv": "# prop_name, value\nname,class\n",
            }
        ),
        PATH,
    ),
    "Network Repository": (
        zipped(
            {"readme.html": "<html>", "__MACOSX/._a": b"\0", "a.edges": "% a\n1 2\n1 3\n2 3\n3 4\n"}
        ),
        NUMBERS,
    ),
    "two files of any name": (
        zipped({"a.csv": PEOPLE, "b.csv": grid([["from", "to"], *PAIRS])}),
        KITE,
    ),
}

#: Each with words of its question, and the ties after the first answer.
ASKED = {
    "two questions": (
        "id,friend1,friend2,advice1,advice2\n1,2,3,4,\n2,3,,4,1\n3,4,1,,\n4,,,1,\n",
        "Several questions",
        NUMBERS,
    ),
    "likes and dislikes": (
        "Name,Who is liked most?,Who is liked least?\nAna,Ben,Dov\nBen,Cai,Dov\nCai,Dov,Ana\n",
        "Several questions",
        PATH,
    ),
    "a code in words": (
        "id,friend1,friend2\nAna,Ben,\nBen,Cai,\nCai,Dov,\nDov,x,x\n",
        "'x' could stand",
        PATH,
    ),
    "a distance": (beside("from,to,km", [1.5, 0, 2, 7]), "could be the weight", PATH),
    "a code": (
        "id,friend1,friend2\n1,2,3\n2,3,99\n3,4,1\n4,3,\n",
        "'99' could stand for no answer",
        NUMBERS,
    ),
    "zeros": (beside("from,to,calls", [3, 0, 2, 7]), "could be the weight", PATH),
    "zeros, no header": (beside("", [3, 0, 2, 7]), "could be the weight", PATH),
    "lists or weights": ("2 3 4\n3 4 1\n4 1 2\n1 2 3\n", "two ways", "1-2 2-3 3-4 1-4"),
    "names or a name": (
        "from,to\nAna,Ben;Cai\nDov,Eli\n",
        "several names",
        "Ana-Ben Ana-Cai Dov-Eli",
    ),
    "lines or a name": (
        'from,to\nAna,"Ben\nCai"\nDov,Eli\n',
        "several names",
        "Ana-Ben Ana-Cai Dov-Eli",
    ),
    "two-mode": (EVENTS, "is a two-mode table", PATH),
    "two-mode, by id": (
        "id,E1,E2,E3\n1,1,,\n2,1,1,\n3,,1,1\n4,,,1\n",
        "is a two-mode table",
        "1-2 2-3 3-4",
    ),
    "two-mode, bare": ("1 0 0\n1 1 0\n0 1 1\n0 0 1\n", "is a two-mode table", "1-2 2-3 3-4"),
    "two-mode, in pairs": (
        "user,film\n1,1\n2,1\n2,2\n3,2\n3,1\n4,2\n",
        "may be a two-mode table",
        "1-2 2-3 1-3 2-4 3-4",
    ),
    "two-mode, Matrix Market": (
        "%%MatrixMarket matrix coordinate pattern general\n3 2 4\n1 1\n2 1\n2 2\n3 2\n",
        "is a two-mode table",
        "1-2 2-3",
    ),
    "a misspelt label": (
        ",Ana,Ben,Cai,Dov\nAna,0,1,0,0\nBen,1,0,0,0\nCai,0,0,0,0\nDove,0,0,1,0\n",
        "spell them alike",
        "Ana-Ben Cai-Dove",
    ),
    "nodes": (PEOPLE, "table of nodes", "Ana-F Ben-M Cai-F Dov-M"),
    "nodes, by number": ("id,age\n1,2\n2,3\n3,3\n", "table of nodes", "1-2 2-3"),
    "nodes, in Spanish": (
        "número,edad\n1,25\n2,32\n3,19\n4,46\n",
        "table of nodes",
        "1-25 2-32 3-19 4-46",
    ),
    "nodes, in Dutch": (
        "leerling,klas\n1,2\n2,1\n3,2\n4,1\n5,2\n",
        "table of nodes",
        "1-2 2-3 1-4 2-5",
    ),
    "nodes, no header": (
        "1 Ana\n2 Ben\n3 Cai\n4 Dov\n",
        "table of nodes",
        "1-Ana 2-Ben 3-Cai 4-Dov",
    ),
    "two networks": (zipped({"a.csv": grid(PAIRS), "b.csv": "1,2\n"}), "Which part", KITE),
}

FOREIGN = {
    "DOT": "digraph G {\n graph [rankdir=LR];\n a -> b;\n}\n",
    "GDF": "nodedef>name VARCHAR\n1\n2\nedgedef>node1 VARCHAR,node2 VARCHAR\n1,2\n",
    "VNA": "*Node data\nID sex\na F\n*Tie data\nfrom to\na b\n",
    "TGF": "1 Ana\n2 Ben\n#\n1 2\n",
    "LGL": "# Ana\nBen 2\nCai 3\n# Ben\nCai 1\n",
    "DIMACS": "c a class\np edge 2 1\ne 1 2\n",
    "multi-line": "a 2\nb {}\nc {}\nb 0\n",
    ".xls": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0",
}

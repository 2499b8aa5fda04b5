"""The documentation's code runs, its links lead somewhere, and its references are complete."""

import inspect
import json
import os
import re
import shlex
import subprocess
import sys
from itertools import dropwhile, groupby
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

import usm_core
from components.pages.lessons.setups import check
from components.server import command as dashboard
from components.server import config
from usm_core import cli, simulate
from usm_core.experiments.paper import FIGURES

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / name for name in ("README.md", "CONTRIBUTING.md", "assets/glossary.md")]
PAGES += sorted((ROOT / "docs").rglob("*.md"))
MARKDOWN = MarkdownIt().enable("table")

#: Files that the pages take a reader to have.
GIVEN = {"ties.csv": "from,to,weight\nAnn,Bo,2\nBo,Cy,1\nCy,Ann,1\nCy,Di,3\n"}
GIVEN["counts.csv"] = "year,dove,dived\n1860,1,39\n1940,20,20\n2020,39,1\n"
#: These may share a line with `usm`. A real shell then runs it.
FILTERS = {"cat", "echo", "head", "printf", "tail", "wc"}
#: Programs whose lines are not run, and why. Any other program fails the test.
NOT_RUN = {
    "make": "its targets must exist, and .ci/run uses the main ones",
    "usm-dashboard": "its flags must exist, and the browser tests start it",
    "python": "its script must exist, and is a benchmark, an example or a check of its own",
    "pip": "make check-wheel and make check-git install the project",
    "docker": "make check-image builds and runs the image",
    "git": "it needs a repository to clone",
    "source": "it only changes the reader's shell",
    ".ci/run": "it runs this test",
}
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def tokens_of(page):
    return MARKDOWN.parse(page.read_text("utf-8"))


def help_of(main, *command, capsys):
    capsys.readouterr()
    with pytest.raises(SystemExit):
        main([*command, "--help"])
    return capsys.readouterr().out


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--[A-Za-z][\w-]*", text))


def commands_in(line):
    """The line's commands, each as its words from the program on, and whether it needs a shell."""
    lexer = shlex.shlex(line, posix=True, punctuation_chars=True)
    lexer.whitespace_split = True
    words = list(lexer)
    parts = groupby(words, lambda word: word in ("|", "&&", "||", ";", "&"))
    commands = [
        list(dropwhile(lambda word: re.fullmatch(r"\w+=.*|time|sudo|export", word), part))
        for is_operator, part in parts
        if not is_operator
    ]
    for command in filter(None, commands):
        command[0] = command[0].removeprefix(".venv/bin/").replace("python3", "python")
    return list(filter(None, commands)), len(commands) > 1 or bool({"<", ">"} & set(words))


def run_line(line, capsys):
    commands, needs_shell = commands_in(line)
    programs = {program for program, *_ in commands}
    assert "--scheduler" not in line or not needs_shell, "this would call on a cluster"
    if programs == {"usm"} and not needs_shell:
        run_usm(commands[0][1:])
    elif programs and programs <= {"usm", *FILTERS}:
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        script = ["bash", "-o", "pipefail", "-c", line]
        done = subprocess.run(script, env=os.environ | {"PATH": path}, capture_output=True)
        # 141 is how a writer ends when `head` has seen enough.
        assert done.returncode in (0, 141), done.stderr
    else:
        for program, *arguments in commands:
            account_for(program, arguments, capsys)


def run_usm(arguments):
    if "--scheduler" in arguments:
        # There is no cluster here; tests/test_sweeps.py starts one.
        at = arguments.index("--scheduler")
        arguments = arguments[:at] + arguments[at + 2 :]
    with pytest.MonkeyPatch.context() as patch:
        # The figures take a minute, and tests/test_paper.py computes them. A quick one stands in.
        for name in FIGURES:
            patch.setitem(FIGURES, name, FIGURES["phase-diagram"])
        try:
            status = cli.main(arguments)
        except SystemExit as stop:
            status = stop.code
    assert status == 0, arguments


def account_for(program, arguments, capsys):
    assert program in NOT_RUN, f"{program} is neither run nor listed in NOT_RUN"
    if program == "make":
        targets = re.findall(r"^([\w./-]+):(?!=)", (ROOT / "Makefile").read_text(), re.MULTILINE)
        assert {word for word in arguments if "=" not in word} <= set(targets)
    if program == "usm-dashboard":
        assert flags_in(" ".join(arguments)) <= flags_in(help_of(dashboard.main, capsys=capsys))
    if program == "python":
        paths = [word.partition("::")[0] for word in arguments if ".py" in word]
        modules = [word for word in arguments if word.startswith(("scripts.", "benchmarks."))]
        paths += [f"{module.replace('.', '/')}.py" for module in modules]
        assert all((ROOT / path).is_file() for path in paths), paths


@pytest.fixture
def desk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in GIVEN.items():
        Path(name).write_text(text)


@pytest.mark.usefixtures("desk")
@each_page
def test_a_page_s_code_runs_from_top_to_bottom(page, capsys):
    names = {}
    for block in (token for token in tokens_of(page) if token.type == "fence"):
        assert block.info not in ("", "bash", "shell", "console", "py"), "write sh, python or text"
        if block.info == "python":
            # The blank lines make a traceback give the page's own line numbers.
            exec(compile("\n" * (block.map[0] + 1) + block.content, page, "exec"), names)
        elif block.info == "sh":
            for line in block.content.replace("\\\n", " ").splitlines():
                run_line(line, capsys)
        elif block.info == "csv":
            # The tutorial has its reader save this.
            Path("village.csv").write_text(block.content)
        elif block.info == "json":
            json.loads(block.content)


@pytest.mark.usefixtures("desk")
@pytest.mark.parametrize(
    "line",
    [
        "usm run --speakers 10",
        "usm reproduce tenth --out figures",
        "usm theory --N 11 | head -1",
        "make run && make coffee",
        "USM_PORT=80 usm-dashboard --colour red",
        "python -m benchmarks.absent",
        "curl localhost",
    ],
)
def test_a_wrong_line_would_be_noticed(line, capsys):
    with pytest.raises(AssertionError):
        run_line(line, capsys)


def anchors_of(page):
    tokens = tokens_of(page)
    titles = [tokens[n + 1].content for n, t in enumerate(tokens) if t.type == "heading_open"]
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def links_of(page):
    inline = [child for token in tokens_of(page) for child in token.children or []]
    return [link for token in inline if (link := token.attrGet("href") or token.attrGet("src"))]


def test_the_readme_lists_every_page():
    linked = {ROOT / link for link in links_of(ROOT / "README.md") if link.endswith(".md")}
    assert linked == set(PAGES) - {ROOT / "README.md"}


@each_page
def test_relative_links_resolve(page):
    for link in (link for link in links_of(page) if not re.match(r"\w+:", link)):
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors_of(target), link


def test_the_tutorial_s_first_village_does_what_it_says():
    [link] = [link for link in links_of(ROOT / "docs/learn/tutorial.md") if "?" in link]
    village = check(urlsplit(link).query).scenario.replace(replicas=1, T=1000)
    assert village.variants[1] == "dove"
    assert simulate(village).x[0, -1, 0, 1] > 0.999


@each_page
def test_the_variables_that_a_page_names_exist(page):
    known = {"USM_BROWSER", *map(config.variable, config.Config.model_fields)}
    assert set(re.findall(r"\bUSM_[A-Z_]*[A-Z]\b", page.read_text("utf-8"))) <= known


def test_the_command_line_s_reference_has_every_command_and_flag_and_no_other(capsys):
    page = (ROOT / "docs" / "research" / "command-line.md").read_text("utf-8")
    real = flags_in(help_of(cli.main, capsys=capsys) + help_of(dashboard.main, capsys=capsys))
    for command in cli.COMMANDS:
        assert f"## usm {command}\n" in page
        real |= flags_in(help_of(cli.main, command, capsys=capsys))
    assert flags_in(page) == real
    assert all(f"| {n} | `{name}` |" in page for n, name in enumerate(FIGURES, start=1))


@pytest.mark.parametrize("name", usm_core.__all__)
def test_the_python_reference_has_every_public_name_with_its_parts(name):
    page = (ROOT / "docs" / "research" / "python.md").read_text("utf-8")
    quoted = " ".join(re.findall(r"`([^`\n]+)`", page))
    thing, parts = getattr(usm_core, name), {name}
    if inspect.isfunction(thing):
        parts |= set(inspect.signature(thing).parameters)
    elif inspect.isclass(thing):
        members = [*vars(thing), *getattr(thing, "__dataclass_fields__", ())]
        parts |= {member for member in members if not member.startswith(("_", "model_"))}
    assert parts <= set(re.findall(r"\w+", quoted))

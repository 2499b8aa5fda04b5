"""Ties that are written as Python prints them, or as "Ann: Bo, Cy". They become plain rows."""

import re
from dataclasses import replace

from .options import Options

_GROUP = r"\([^()\n]*\)|\[[^\[\]\n]*\]"
#: NetworkX's write_edgelist ends each line with the edge's data.
_DATA = re.compile(r"\{[^{}\n]*\}(?=[ \t]*[)\]]?,?[ \t]*$)", re.MULTILINE)
_NUMPY = re.compile(r"np\.\w{1,10}\(([^()\n]*)\)")
_PAIR = re.compile(rf"[ \t]*[(\[]((?:[^()\[\]\n]|{_GROUP})*+)[)\]],?[ \t]*")
_NAME_WITH_COMMA = re.compile(r"(?<![^\s,;|])(\([^()\n,]*,[^()\n]*\)|\[[^\[\]\n,]*,[^\[\]\n]*\])")
_BETWEEN_PAIRS = re.compile(r"(?<=\)),\s*(?=\((?:[^()]|\([^()]*\))*+\)\s*(?:,|\Z))")
_HEAD_OF_LIST = re.compile(r"^([^:,;|\t\n#%\"{]+?)(?::| ?->)(?=[ \t]|$)([^:\n]*)$", re.MULTILINE)


def as_rows(text: str, options: Options) -> tuple[str, Options]:
    """Each line keeps its number. The options gain what the notation makes certain."""
    is_bracketed = re.match(r"\s*[\[{]\s*\(", text) and text.rstrip()[-1] in "]}"
    if is_bracketed and re.search(r"\),\s*\(", text[:2000]):
        # A whole list of pairs.
        text = _BETWEEN_PAIRS.sub("\n", text.strip()[1:-1])
    if "}" in text and _DATA.search(text):
        text = _DATA.sub(_weight_in, text)
        options = replace(options, format=options.format or "edges")
    elif re.match(r"#.*\n# GMT .*\n#", text):
        # How NetworkX begins an adjacency list.
        options = replace(options, format=options.format or "lists", header=options.header or "no")
    lines = [line[:2000] for line in text[:20_000].split("\n")[:100] if line.strip(" \t")]
    lines = [line for line in lines if line.lstrip()[0:1] not in ("#", "%")] or [""]
    if all(_PAIR.fullmatch(line) and "," in line for line in lines[:-1] or lines):
        text = "\n".join(map(_without_brackets, text.split("\n")))
        return text, replace(options, delimiter="comma")
    bracketed = [line for line in lines if _NAME_WITH_COMMA.match(line) and '"' not in line]
    if 2 * len(bracketed) > len(lines) and "\t" not in bracketed[0]:
        return "\n".join(map(_with_names_quoted, text.split("\n"))), options
    if (
        not options.delimiter
        and len(lines) > 1
        and all(map(_HEAD_OF_LIST.match, lines[:-1]))
        and _HEAD_OF_LIST.match(lines[1])
    ):
        mark = next((mark for mark in ",;" if any(mark in line for line in lines)), None)
        if mark or not any(" " in re.split(":|->", line)[0].strip() for line in lines):
            text = _HEAD_OF_LIST.sub(lambda m: "\t".join([m[1], *m[2].split(mark)]) + "\t", text)
            known = {"header": options.header or "no", "format": options.format or "lists"}
            return text, replace(options, delimiter="tab", **known)
    return text, options


def _weight_in(data: re.Match[str]) -> str:
    found = re.search(r"weight['\"]: ([^,}]+)", data[0], re.IGNORECASE)
    value = _NUMPY.sub(r"\1", found[1]).strip("'") if found else "1"
    # With a decimal point, it is plainly a weight.
    return f"{value}.0" if value.isdigit() else value.replace(" ", "_")


def _without_brackets(line: str) -> str:
    if not (pair := _PAIR.fullmatch(line)):
        return line
    cells = re.findall(rf"""\s*('[^']*'|"[^"]*"|{_GROUP}|[^,]+)""", _NUMPY.sub(r"\1", pair[1]))
    bare = (cell[1:-1] if cell[0] in "'\"" else cell for cell in cells)
    return ",".join('"' + cell.replace('"', '""') + '"' for cell in bare)


def _with_names_quoted(line: str) -> str:
    return line if '"' in line else _NAME_WITH_COMMA.sub(r'"\1"', _NUMPY.sub(r"\1", line))

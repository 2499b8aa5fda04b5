"""What the name of a column says about it."""

import re
from collections import defaultdict
from collections.abc import Sequence

#: Columns past this many are not considered.
MOST_COLUMNS = 200

_ENDS = [
    *(("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt")),
    *(("source", "destination"), ("ego", "alter"), ("sender", "receiver"), ("sender", "recipient")),
    *(("origin", "destination"), ("tail", "head"), ("speaker", "listener"), ("i", "j"), ("u", "v")),
    *(("speaker", "addressee"), ("caller", "callee"), ("follower", "followee")),
]
_ORDINALS = r"\b(first|second|third|fourth|fifth|sixth)\b|\d+(st|nd|rd|th)?(?=\D*$)"


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


#: What one of a network's members is called.
NODES = _words(
    "id node vertex v n name label actor agent speaker person people user member individual ind "
    "character char student pupil child respondent participant informant author player word gene "
    "protein end country team employee subject key code index"
)
#: What one member calls another.
RELATIONS = _words(
    "friend friendship bestfriend bff nominee nomination nom nominated alter choice pick contact "
    "neighbour neighbor partner tie tied link linked edge connection connected acquaintance knows "
    "know advice advisor adviser like likes talk talks follows peer colleague confidant mate "
    "classmate target to manager boss supervisor mentor parent mother father spouse reports "
    "named tutor"
)
ASKING = _words("who whom else anyone other")
DISLIKES = _words("least dislike disliked enemy enemies avoid hate bully not conflict")
#: What is known about a member.
TRAITS = _words(
    "age gender sex class classroom grade year born birth place city town village region country "
    "school faculty department dept group community cluster club party faction type category role "
    "status occupation job income education ethnicity race religion language dialect x y lat lon "
    "latitude longitude size colour color degree score label name"
)
#: What members take part in. These are not members themselves.
OCCASIONS = _words(
    "event group club meeting committee course movie film item product book paper article board "
    "organisation organization org company project forum thread affiliation"
)
#: Numbers under these are no weights, and their zeros are no missing ties.
NOT_WEIGHTS = _words(
    "t ts id eid idx key index unnamed row no nr type kind label layer category class group "
    "year month "
    "week day hour wave round period season book chapter start end time timestamp date datetime "
    "reciprocated reciprocal mutual directed undirected is has same flag sign age sex gender rank "
    "order colour color opacity source target"
)
AMOUNTS = _words("per of count number total n num times")
WEIGHTS = ("weight", "weights", "value", "strength", "count", "frequency", "freq", "w", "wt")
#: These make a weight of any name that has them, as in Edge Weight.
STRENGTHS = _words("weight weights strength closeness intensity gewicht poids peso")
TIMES = _words("t time timestamp date datetime day year")


def plain(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading[:100].casefold())


def words_of(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:200]).casefold()
    return re.findall(r"[^\W\d_]+", spaced)


def is_no_amount(heading: str) -> bool:
    """Whether it names an id, a time or a flag. Hours per week are none of those."""
    words = words_of(heading)
    if not words or AMOUNTS.intersection(words):
        return False
    is_duration = len(words) > 1 and words[-1] == "time" and words[0] not in NOT_WEIGHTS
    ends = {words[0], words[-1], words[-1][-2:] if plain(heading)[:-2] in RELATIONS else ""}
    return not is_duration and bool(ends & NOT_WEIGHTS)


def says(heading: str, vocabulary: frozenset[str]) -> bool:
    """Whether one of its words is in the vocabulary, in the singular or the plural."""
    return any(
        {word, word.removesuffix("s") if len(word) > 3 else "", word.removesuffix("id")}
        & vocabulary
        for word in words_of(heading)
    )


def series(header: Sequence[str]) -> dict[str, list[int]]:
    """Columns that are numbered alike, such as friend1, friend2, by the rest of their name."""
    found = defaultdict(list)
    for place, heading in enumerate(header[:MOST_COLUMNS]):
        stem = re.sub(_ORDINALS, "", heading[:200].replace("_", " "), flags=re.IGNORECASE)
        found[re.sub(r"[\W_]+", " ", stem).strip().casefold()].append(place)
    return {stem: places for stem, places in found.items() if stem and len(places) > 1}


def are_twins(first: str, second: str) -> bool:
    """Names such as node1 and node2, or person_a and person_b."""
    a, b = plain(first), plain(second)
    return (
        len(a) > 1 and a[:-1] == b[:-1] and a[-1] + b[-1] in ("12", "ab", "xy") and not a.isdigit()
    )


def source_and_target(header: Sequence[str]) -> tuple[int, int] | None:
    names = [plain(heading) for heading in header[:MOST_COLUMNS]]
    names = [re.sub(r"(?<=.)(node)?(id|name)?$", "", name, count=1) for name in names]
    for source, target in _ENDS:
        if source in names and names.count(target) == 1:
            return names.index(source), names.index(target)
    return None


def named_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """The two columns whose names say that they are a tie's ends."""
    if found := source_and_target(header):
        return found
    for stem, places in series(header).items():
        is_pair = len(places) == 2 and plain(header[places[0]]) != plain(header[places[1]])
        if is_pair and says(stem, NODES) and not says(stem, RELATIONS):
            return places[0], places[1]
    return None

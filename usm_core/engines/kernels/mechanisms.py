"""The discrete USM with groups, preferences, momentum and generations, in any combination.

What a speaker makes of an utterance now depends on who she is. With two variants and short
utterances only x1 is followed, and what she hears comes from a table.
"""

from typing import NamedTuple

from ...support.arrays import Floats, Ints, Words
from ...support.jit import apart, inline, kernel
from .binary import BLOCK
from .births import Generations, replace_the_old
from .bits import ORDER, SPEECH, U64, fill, padded, replica_key, word
from .log import AFTER, AIM, HEARD, SPEAKER, TOKENS, note
from .samplers import tokens_under
from .schedule import Schedule, draw_order, speakers
from .simd import empty, peek, to_word, where
from .speech import at_most_one, favour, regularised, tidy, utter

#: The columns of `Rule.traits`. The variant is counted from 0.
GROUP, FAVOURED, FIRST_AGE = range(3)
#: The last column of `Rule.heard`.
PULL = 2

Pair = tuple[U64, U64]


class Rule(NamedTuple):
    M: Floats
    L: int
    bias_first: bool
    selection: float
    regularisation: float
    lam: float
    memory: float
    #: The momentum over the largest trend.
    pull: float
    #: A row for each speaker.
    traits: Ints
    #: For each speaker, the attention that her own group pays her, and that the others do.
    attention: Floats
    #: The share of lam and of the memory that is left at each age, for two lifespans on end.
    pace: Floats
    #: By the count of variant 1: its share as a fan of either variant hears it, and the pull if
    #: both were drawn. It is empty with more variants or long utterances.
    heard: Floats


@inline
def _bounded(u: float) -> float:
    """In this form it compiles without a branch."""
    bounded: float = at_most_one(where(0.0 < u, u, 0.0))
    return bounded


@inline
def _moved(share: float, aim: float, rate: float) -> float:
    """A dying variant ends as soon at 0 as it does at 1, where a float has no further digits."""
    share += rate * (aim - share)
    kept: float = where(2.0**-60 < share, share, 0.0)
    return kept


@inline
def _attention(rule: Rule, listener: U64, speaker: U64) -> float:
    is_outsider = U64(
        peek(rule.traits, U64(3) * listener, 0) != peek(rule.traits, U64(3) * speaker, 0)
    )
    paid: float = peek(rule.attention, speaker + speaker, is_outsider)
    return paid


@inline
def _count(x: float, bits: Words, at: int, L: int) -> U64:
    bound, count = to_word(x * 2.0**32 + 0.5), U64(0)
    for n in range((L + 1) // 2):
        count += tokens_under(bound, bits[U64(at + n)], L - 2 * n)
    return count


@inline
def _learn_share(
    x: Floats, z: Floats, pair: Pair, said: Pair, rule: Rule, clock: int, has_momentum: bool
) -> tuple[float, float]:
    """The first speaker learns from both counts. Returns how she heard her own, and her aim."""
    (i, j), mine, theirs = pair, U64(3) * said[0], U64(3) * said[1]
    favoured, belief = peek(rule.traits, U64(3) * i, FAVOURED), peek(x, i + i, 0)
    own, other = peek(rule.heard, mine, favoured), peek(rule.heard, theirs, favoured)
    pace = peek(rule.pace, clock, peek(rule.traits, U64(3) * i, FIRST_AGE))
    if has_momentum:
        trend = z[i] - belief
        own = _bounded(own + trend * peek(rule.heard, mine, PULL))
        other = _bounded(other + trend * peek(rule.heard, theirs, PULL))
    aim = own + _attention(rule, i, j) * (other - own)
    x[i, 0] = _moved(belief, aim, pace * rule.lam)
    if has_momentum:
        z[i] = _moved(z[i], aim, pace * rule.memory)
    return own, aim


@inline
def _converse_in_two(
    x: Floats,
    z: Floats,
    order: Words,
    bits: Words,
    stream: U64,
    rule: Rule,
    clock: int,
    log: Floats,
    setting: tuple[int, bool, bool, bool],
) -> None:
    L, bias_first, has_momentum, logged = setting
    words, end = (L + 1) // 2, len(log) if logged else len(order)
    block = BLOCK // (2 * words)
    for start in range(0, end, block):
        count = min(block, end - start)
        stream = fill(bits, 2 * words * count, stream)
        for n in range(count):
            i, j = speakers(order[U64(start + n)])
            x_i, x_j = peek(x, i + i, 0), peek(x, j + j, 0)
            if bias_first:
                x_i = rule.M[0, 0] * x_i + rule.M[0, 1] * (1 - x_i)
                x_j = rule.M[0, 0] * x_j + rule.M[0, 1] * (1 - x_j)
            said_i = _count(x_i, bits, 2 * n * words, L)
            said_j = _count(x_j, bits, (2 * n + 1) * words, L)
            by_i = _learn_share(x, z, (i, j), (said_i, said_j), rule, clock, has_momentum)
            by_j = _learn_share(x, z, (j, i), (said_j, said_i), rule, clock, has_momentum)
            if logged:
                for side, (who, said, made) in enumerate(((i, said_i, by_i), (j, said_j, by_j))):
                    log[start + n, side, SPEAKER, 0] = who
                    note(log, start + n, side, TOKENS, float(said), L)
                    note(log, start + n, side, HEARD, made[0], 1)
                    note(log, start + n, side, AIM, made[1], 1)
                    note(log, start + n, side, AFTER, x[who, 0], 1)


@apart
def _converse(
    x: Floats,
    z: Floats,
    order: Words,
    stream: U64,
    rule: Rule,
    clock: int,
    log: Floats,
    rows: Floats,
) -> None:
    """For any V and L. `rows` is room for both speakers' counts, speech, and what one hears."""
    V, L, counts, said, heard = x.shape[1], rule.L, rows[:2], rows[2:4], rows[4:]
    for n in range(len(log) or len(order)):
        pair = speakers(order[n])
        for side in range(2):
            speaker = int(pair[side])
            stream = utter(
                L, V, x, speaker, rule.M, rule.bias_first, said, side, counts[side], stream
            )
        for side in range(2):
            i, j = pair[side], pair[1 - side]
            favoured = peek(rule.traits, U64(3) * i, FAVOURED)
            for voice in range(2):
                for v in range(V):
                    heard[voice, v] = said[voice, v]
                if rule.selection or rule.regularisation:
                    share = regularised(heard[voice, favoured] / L, rule.regularisation)
                    favour(V, L, (1 + rule.selection) * share, favoured, heard, voice)
                # A trend colours only an utterance in which both variants were drawn.
                if rule.pull and 0 < counts[voice, 0] < L:
                    share = heard[voice, 0] / L + rule.pull * (z[i] - x[i, 0])
                    favour(2, L, _bounded(share), 0, heard, voice)
            h, pace = _attention(rule, i, j), peek(rule.pace, clock, rule.traits[i, FIRST_AGE])
            for v in range(V):
                aim = (heard[side, v] + h * (heard[1 - side, v] - heard[side, v])) / L
                x[i, v] = tidy(x[i, v] + pace * rule.lam * (aim - x[i, v]))
                if rule.pull and v == 0:
                    z[i] = tidy(z[i] + pace * rule.memory * (aim - z[i]))
                if len(log):
                    entry = log[n, side]
                    entry[SPEAKER, 0], entry[TOKENS, v], entry[AIM, v] = i, counts[side, v], aim
                    entry[HEARD, v], entry[AFTER, v] = heard[side, v] / L, x[i, v]


@kernel
def run(
    beliefs: Floats,
    seed: U64,
    first: int,
    t: int,
    stops: Ints,
    frames: Floats,
    schedule: Schedule,
    rule: Rule,
    generations: Generations,
    recent: Floats,
    log: Floats,
) -> None:
    """`recent` has each speaker's quick average of x1, and is left as it is at the last stop."""
    (count, N, V), E, lifespan = beliefs.shape, len(schedule.edges), generations.lifespan
    room, bits, rows = empty((padded(E),), seed), empty((BLOCK,), seed), empty((6, V), 0.0)
    order, children = room[:E], empty((N // lifespan + 1 if lifespan else 0, V), 0.0)
    for r in range(count):
        x, z = beliefs[r], recent[r]
        order_key = replica_key(seed, ORDER, U64(first + r))
        speech_key = replica_key(seed, SPEECH, U64(first + r))
        for s in range(len(stops)):
            for update in range(stops[s - 1] if s else t, stops[s]):
                draw_order(room, schedule, word(order_key, update))
                stream, clock = word(speech_key, update), update % (len(rule.pace) // 2)
                start = x, z, order, bits, stream, rule, clock, log
                is_usual = rule.L == 2 and not rule.bias_first and not len(log)
                # The usual settings are passed as constants, so that the compiler drops the rest.
                if not len(rule.heard):
                    _converse(x, z, order, stream, rule, clock, log, rows)
                elif is_usual and rule.pull:
                    _converse_in_two(*start, (2, False, True, False))
                elif is_usual:
                    _converse_in_two(*start, (2, False, False, False))
                else:
                    _converse_in_two(*start, (rule.L, rule.bias_first, rule.pull > 0, len(log) > 0))
                if lifespan:
                    replace_the_old(x, z, update + 1, generations, children)
            for i in range(N):
                for v in range(V):
                    frames[r, s, i, v] = 1 - x[i, 0] if v and len(rule.heard) else x[i, v]

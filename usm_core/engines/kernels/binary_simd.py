"""The kernel of `binary.py` for eight replicas at once. Each gets the very same numbers.

Reading memory lane by lane is slow. So random words are made in registers as they are needed, and
the learning term is the sum of two short tables, which fit in registers too.
"""

from ...support.arrays import Floats, Ints
from ...support.jit import inline, kernel
from .batches import Batch, replicas_in
from .binary import ONE, Rule, keep_frame, to_fixed
from .bits import HALF, LOW_HALF, ORDER, SPEECH, STEP, U64, mix, replica_key, word
from .samplers import tokens_under
from .schedule import Schedule, draw_order, draw_picks, shuffle_in
from .simd import WIDTH, LaneArray, Lanes, empty, gather, lane, peek, peek_half, poke, with_lane


@inline
def _scaled(x: Lanes, factor: U64) -> Lanes:
    """floor(x * factor / 2^52) for x <= 2^52 and factor < 2^52, from products of halves."""
    x_high, x_low = x >> HALF, x & LOW_HALF
    high, low = (factor >> HALF) & U64(0xFFFFF), factor & LOW_HALF
    middle = x_high * low + x_low * high + ((x_low * low) >> HALF)
    return x_high * (high << U64(12)) + (middle >> U64(20))


@inline
def _count(x: Lanes, stream: Lanes, L: int, bias_first: bool, rule: Rule) -> tuple[Lanes, Lanes]:
    if bias_first:
        x = _scaled(x, rule.from_first) + _scaled(U64(ONE) - x, rule.from_second)
    bound = (x + U64(1 << 19)) >> U64(20)
    count = U64(0)
    for n in range(0, L, 2):
        stream += STEP
        count += tokens_under(bound, mix(stream), L - n)
    return count, stream


@inline
def _pick(table: Lanes, index: Lanes) -> Lanes:
    """`table[index]` for a table in a register. The compiler makes it one permutation."""
    found = index
    for k in range(WIDTH):
        found = with_lane(found, k, lane(table, lane(index, k)))
    return found


@inline
def _converse(
    x: LaneArray,
    order: LaneArray,
    upcoming: LaneArray,
    stream: Lanes,
    L: int,
    bias_first: bool,
    schedule: Schedule,
    rule: Rule,
) -> None:
    side = U64(L + 1)
    own = other = xi = xj = stream
    for k in range(WIDTH):
        own = with_lane(own, k, peek(rule.own, min(k, L), 0))
        other = with_lane(other, k, peek(rule.other, min(k, L), 0))
    # Speakers become offsets into x here, eight at a time, and not one by one as they are used.
    for n in range(len(schedule.edges)):
        order[n] = order[n] * U64(WIDTH)
    for n in range(len(schedule.edges)):
        # The next update's shuffle only moves memory, so it overlaps with this arithmetic.
        if schedule.sweep:
            shuffle_in(upcoming, schedule.edges, n)
        for k in range(WIDTH):
            xi = with_lane(xi, k, peek(x, 0, peek_half(order, n, k, 0) + k))
            xj = with_lane(xj, k, peek(x, 0, peek_half(order, n, k, 1) + k))
        said_i, stream = _count(xi, stream, L, bias_first, rule)
        said_j, stream = _count(xj, stream, L, bias_first, rule)
        if L < WIDTH:
            gain_i = _pick(own, said_i) + _pick(other, said_j)
            gain_j = _pick(own, said_j) + _pick(other, said_i)
        else:
            gain_i = gather(rule.gain, said_i * side + said_j, 0)
            gain_j = gather(rule.gain, said_j * side + said_i, 0)
        xi, xj = _scaled(xi, rule.keep) + gain_i, _scaled(xj, rule.keep) + gain_j
        for k in range(WIDTH):
            poke(x, 0, peek_half(order, n, k, 0) + k, lane(xi, k))
            poke(x, 0, peek_half(order, n, k, 1) + k, lane(xj, k))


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
    batch: Batch,
) -> None:
    count, N = beliefs.shape[:2]
    E, example = len(schedule.edges), replicas_in(batch, 0, 1)
    x, order, upcoming = empty((N,), example), empty((E,), example), empty((E,), example)
    for r in range(0, count, WIDTH):
        replicas = replicas_in(batch, r, count)
        order_key = replica_key(seed, ORDER, replicas + U64(first))
        speech_key = replica_key(seed, SPEECH, replicas + U64(first))
        for k in range(WIDTH):
            for i in range(N):
                poke(x, i, k, to_fixed(beliefs[lane(replicas, k), i, 0]))
        draw_order(upcoming, schedule, word(order_key, t))
        for s in range(len(stops)):
            for update in range(stops[s - 1] if s else t, stops[s]):
                order, upcoming = upcoming, order
                draw_picks(upcoming, schedule, word(order_key, update + 1))
                stream = word(speech_key, update)
                # The usual setting is passed as a constant, so that the compiler unrolls loops.
                if rule.L == 2 and not rule.bias_first:
                    _converse(x, order, upcoming, stream, 2, False, schedule, rule)
                else:
                    _converse(x, order, upcoming, stream, rule.L, rule.bias_first, schedule, rule)
            keep_frame(frames, r, s, x)

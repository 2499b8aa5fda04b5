"""Ties as single integers, among which repeats are found by sorting."""

import numpy as np

from ..support.arrays import Ints, Words


def pair_codes(edges: Ints) -> Ints:
    """One integer per edge, the same for both directions."""
    codes = np.minimum(*edges.T).astype(np.int64)
    codes <<= 32
    codes |= np.maximum(*edges.T)
    return np.asarray(codes)


def repeats(codes: Ints) -> tuple[Ints, Ints]:
    """The places of the codes that occurred before, and where each of them first did."""
    # Sorting values is several times as quick as sorting places, and clears most codes.
    ordered = np.sort(codes)
    suspects = _near(codes, ordered[1:][ordered[1:] == ordered[:-1]])
    places = suspects[np.argsort(codes[suspects])]
    starts = np.flatnonzero(np.diff(codes[places], prepend=-1))
    firsts = np.repeat(np.minimum.reduceat(places, starts), np.diff(starts, append=len(places)))
    return places[places != firsts], firsts[places != firsts]


def is_faulty(edges: Ints) -> np.ndarray:
    """Marks self-loops, and every edge that repeats an earlier one."""
    faulty = np.asarray(edges[:, 0] == edges[:, 1])
    faulty[repeats(pair_codes(edges))[0]] = True
    return faulty


def is_among(some: Ints, edges: Ints) -> np.ndarray:
    """Marks those of `some` edges that are also in `edges`."""
    wanted, codes = pair_codes(some), pair_codes(edges)
    known = np.sort(np.append(codes[_near(codes, wanted)], -1))
    return np.asarray(known[np.searchsorted(known, wanted, "right") - 1] == wanted)


def scrambled(codes: Ints) -> Words:
    """Fibonacci hashing: the product with 2^64 over the golden ratio. No two codes collide."""
    return codes.view(np.uint64) * np.uint64(0x9E3779B97F4A7C15)


def _near(codes: Ints, wanted: Ints) -> Ints:
    """The places of all codes that are wanted, and of a few others that hash alike."""
    bits = min(len(wanted).bit_length() + 4, 26)

    def slots(values: Ints) -> Ints:
        return (scrambled(values) >> np.uint64(64 - bits)).view(np.int64)

    marked = np.zeros(2**bits, bool)
    marked[slots(wanted)] = True
    return np.flatnonzero(marked[slots(codes)])

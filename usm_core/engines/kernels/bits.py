"""Counter-based random bits: SplitMix64 (Steele, Lea and Flood, 2014).

A stream is one 64-bit integer, and its n-th word is mix(stream + n * STEP). No word depends on the
one before, so filling a buffer vectorises, and any update's stream can be opened directly.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ...support.arrays import Words
from ...support.jit import inline
from .simd import Lanes

U64 = np.uint64
STEP = U64(0x9E3779B97F4A7C15)
LOW_HALF, HALF = U64(0xFFFFFFFF), U64(32)

# What a stream is for. Each purpose has its own, so that no two share a word.
START, ORDER, SPEECH, CLASS_SPEECH, DIFFUSION = range(5)


@inline
def mix(z: Lanes) -> Lanes:
    z = (z ^ (z >> U64(30))) * U64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> U64(27))) * U64(0x94D049BB133111EB)
    return z ^ (z >> U64(31))


@inline
def word(stream: Lanes, n: int) -> Lanes:
    """The n-th word, counting from 0. A word also serves as a stream of its own."""
    return mix(stream + U64(n + 1) * STEP)


@inline
def replica_key(seed: U64, purpose: int, replica: Lanes) -> Lanes:
    """Update t draws from the stream `word(key, t)`. The replica's number must be unsigned."""
    return mix(word(mix(seed), purpose) + STEP + replica * STEP)


@inline
def padded(count: int) -> int:
    """Round up to whole vectors: a few words too many cost less than a scalar remainder."""
    return (count + 15) & ~15


@inline
def fill(buffer: Words, count: int, stream: U64) -> U64:
    """Write the next `count` words, and return the stream after them."""
    position = stream
    for n in range(padded(count)):
        position += STEP
        buffer[n] = mix(position)
    return stream + U64(count) * STEP


@inline
def uniform(stream: U64) -> tuple[float, U64]:
    """A number strictly between 0 and 1, and the stream after it."""
    stream += STEP
    return (float(np.int64(mix(stream) >> U64(12))) + 0.5) * 2.0**-52, stream


@inline
def below(bits: Lanes, bound: int) -> Lanes:
    """floor(bits * bound / 2^64) for a bound under 2^32, by multiplications that vectorise."""
    n = U64(np.uint32(bound))
    return ((bits >> HALF) * n + (((bits & LOW_HALF) * n) >> HALF)) >> HALF


def _high_product(typing_context: Any, a: Any, b: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        wide = ir.IntType(128)
        product = builder.mul(*(builder.zext(argument, wide) for argument in arguments))
        return builder.trunc(builder.lshr(product, wide(64)), ir.IntType(64))

    return types.uint64(types.uint64, types.uint64), generate


#: floor(a * b / 2^64) in one instruction.
high_product: Any = intrinsic(_high_product)

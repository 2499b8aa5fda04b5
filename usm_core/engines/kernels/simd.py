"""SIMD vectors for Numba: eight numbers, a lane for each replica, that compute as one number.

A function written with operators and the primitives below compiles for plain numbers and for
lanes alike, and gives each lane exactly what it gives a plain number. The vectors are LLVM's
generic ones, so a CPU with narrower registers splits them and gets the same results.
"""

import operator
from collections.abc import Callable, Iterator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_cast,
    models,
    register_model,
    type_callable,
)
from numba.np.arrayobj import populate_array

WIDTH = 8

#: In annotations: a plain number or lanes of them, and an array of either.
Lanes = Any
LaneArray = Any

_primitive: Callable[[Callable[..., Any]], Any] = intrinsic
_INDEX = ir.IntType(64)


class _Type(types.Type):  # type: ignore[misc]
    """A plain number that meets lanes is copied to every lane."""

    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"Lanes({element})")

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Number) else None

    def unify(self, context: Any, other: Any) -> Any:
        return self if isinstance(other, types.Number) else None


@register_model(_Type)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Type) -> None:
        element = manager.lookup(kind.element).get_value_type()
        super().__init__(manager, kind, ir.VectorType(element, WIDTH))


def _element(kind: Any) -> Any:
    return kind.element if isinstance(kind, _Type) else kind


def _width(kind: Any) -> int:
    return WIDTH if isinstance(kind, _Type) else 1


def _like(model: Any, element: Any) -> Any:
    return _Type(element) if isinstance(model, _Type) else element


def _among(*kinds: Any) -> Any:
    return next((kind for kind in kinds if isinstance(kind, _Type)), None)


def _join(builder: Any, numbers: list[Any]) -> Any:
    if len(numbers) == 1:
        return numbers[0]
    vector = ir.VectorType(numbers[0].type, WIDTH)(ir.Undefined)
    for k, number in enumerate(numbers):
        vector = builder.insert_element(vector, number, _INDEX(k))
    return vector


def _part(builder: Any, value: Any) -> list[Any]:
    if not isinstance(value.type, ir.VectorType):
        return [value]
    return [builder.extract_element(value, _INDEX(k)) for k in range(WIDTH)]


@lower_cast(types.Number, _Type)  # type: ignore[untyped-decorator]
def _broadcast(context: Any, builder: Any, source: Any, target: _Type, value: Any) -> Any:
    return _join(builder, [context.cast(builder, value, source, target.element)] * WIDTH)


def _define(operation: Any, for_words: str, for_floats: str) -> None:
    """Give lanes an operator: LLVM's instruction for each element, or a comparison's symbol."""
    compares = not (for_words or for_floats).rstrip("_").isalpha()

    def result(a: Any, b: Any) -> Any:
        kind = _among(a, b)
        return _Type(types.boolean) if kind is not None and compares else kind

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = _among(*signature.args)
        a, b = (context.cast(builder, values[n], signature.args[n], kind) for n in range(2))
        if kind.element == types.float64:
            name, compare = for_floats, builder.fcmp_ordered
        else:
            name, compare = for_words, builder.icmp_unsigned
        return compare(name, a, b) if compares else getattr(builder, name)(a, b)

    type_callable(operation)(lambda context: result)
    for operands in (_Type, _Type), (_Type, types.Number), (types.Number, _Type):
        lower_builtin(operation, *operands)(generate)


for _operator in (
    (operator.add, "add", "fadd"),
    (operator.iadd, "add", "fadd"),
    (operator.sub, "sub", "fsub"),
    (operator.mul, "mul", "fmul"),
    (operator.truediv, "", "fdiv"),
    (operator.and_, "and_", ""),
    (operator.xor, "xor", ""),
    (operator.lshift, "shl", ""),
    (operator.rshift, "lshr", ""),
    (operator.lt, "<", "<"),
):
    _define(*_operator)


@_primitive
def where(typing: Any, condition: Any, yes: Any, no: Any) -> Any:
    """`yes if condition else no`, lane by lane and without a branch."""
    kind = _like(condition, typing.unify_types(_element(yes), _element(no)))
    return kind(condition, kind, kind), lambda context, builder, _, values: builder.select(*values)


def _conversion(number: Any, element: Any, instruction: str) -> Any:
    kind = _like(number, element)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return getattr(builder, instruction)(values[0], context.get_value_type(kind))

    return kind(number), generate


@_primitive
def to_word(typing: Any, number: Any) -> Any:
    """The whole part of a float from 0 to 2^63."""
    return _conversion(number, types.uint64, "fptosi")


@_primitive
def to_float(typing: Any, number: Any) -> Any:
    """A word under 2^63 as a float."""
    return _conversion(number, types.float64, "sitofp")


@_primitive
def spread(typing: Any, numbers: Any) -> Any:
    """A tuple of eight whole numbers as lanes of words, or a tuple of one as a plain word."""
    kind = _Type(types.uint64) if len(numbers) == WIDTH else types.uint64

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _join(builder, [builder.extract_value(values[0], k) for k in range(len(numbers))])

    return kind(numbers), generate


@_primitive
def width(typing: Any, value: Any) -> Any:
    """How many lanes a value or an array's entries have. The compiler knows, so loops unroll."""
    count = _width(getattr(value, "dtype", value))
    return types.intp(value), lambda context, *_: context.get_constant(types.intp, count)


@_primitive
def lane(typing: Any, value: Any, index: Any) -> Any:
    """One lane's number."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.extract_element(*values) if isinstance(value, _Type) else values[0]

    return _element(value)(value, index), generate


@_primitive
def with_lane(typing: Any, value: Any, index: Any, number: Any) -> Any:
    """The value with one lane's number replaced."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        old, at, new = values
        return builder.insert_element(old, new, at) if isinstance(value, _Type) else new

    return value(value, index, _element(value)), generate


@_primitive
def empty(typing: Any, shape: Any, example: Any) -> Any:
    """An array for values like `example`. It starts on a cache line, which one entry can fill."""
    kind = types.Array(example, len(shape), "C")

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lengths = [builder.extract_value(values[0], axis) for axis in range(kind.ndim)]
        sizes = [context.get_constant(types.intp, 8 * _width(example))]
        for length in reversed(lengths):
            sizes.insert(0, builder.mul(sizes[0], length))
        memory = context.nrt.meminfo_alloc_aligned(builder, sizes[0], 8 * WIDTH)
        array = context.make_array(kind)(context, builder)
        data = builder.bitcast(context.nrt.meminfo_data(builder, memory), array.data.type)
        populate_array(array, data, lengths, sizes[1:], sizes[-1], memory)
        return array._getvalue()

    return kind(types.UniTuple(types.intp, kind.ndim), example), generate


def _address(context: Any, builder: Any, kind: Any, array: Any, entry: Any, index: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    numbers = builder.bitcast(data, context.get_value_type(_element(kind.dtype)).as_pointer())
    first = builder.mul(entry, entry.type(_width(kind.dtype)))
    return builder.gep(builder.gep(numbers, [first], inbounds=True), [index], inbounds=True)


@_primitive
def peek(typing: Any, array: Any, entry: Any, index: Any) -> Any:
    """Read one lane of `array.flat[entry]`, and no other."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, array, *values))

    return _element(array.dtype)(array, types.intp, types.intp), generate


@_primitive
def poke(typing: Any, array: Any, entry: Any, index: Any, number: Any) -> Any:
    """Write one lane of `array.flat[entry]`, and no other."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[3], _address(context, builder, array, *values[:3]))

    return types.void(array, types.intp, types.intp, _element(array.dtype)), generate


@_primitive
def eight(typing: Any, array: Any, row: Any) -> Any:
    """`array.reshape(-1, 8)[row]` as lanes, from an array of plain numbers."""
    kind = _Type(array.dtype)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first = _address(
            context, builder, array, values[0], _INDEX(0), builder.shl(values[1], _INDEX(3))
        )
        return builder.load(
            builder.bitcast(first, context.get_value_type(kind).as_pointer()), align=8
        )

    return kind(array, types.intp), generate


@_primitive
def prefetch(typing: Any, array: Any, entry: Any) -> Any:
    """Start to bring `array.flat[entry]` into the cache. An entry out of range does no harm."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        data = context.make_array(array)(context, builder, values[0]).data
        address = builder.bitcast(builder.gep(data, values[1:]), ir.IntType(8).as_pointer())
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        # To be written, kept in every level, and data.
        builder.call(function, [address, word(1), word(3), word(1)])

    return types.void(array, types.intp), generate


@_primitive
def peek_half(typing: Any, array: Any, entry: Any, index: Any, side: Any) -> Any:
    """Read the low (0) or the high (1) half of a word. Numba runs only on little-endian CPUs."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = _address(context, builder, array, *values[:3])
        halves = builder.bitcast(address, ir.IntType(32).as_pointer())
        return builder.zext(builder.load(builder.gep(halves, values[3:])), _INDEX)

    return types.intp(array, types.intp, types.intp, types.intp), generate


def _addresses(context: Any, builder: Any, signature: Any, values: Any) -> Iterator[Any]:
    kind, (array, entries, offset) = signature.args[0], values[:3]
    step = _width(kind.dtype)
    for k, entry in enumerate(_part(builder, entries)):
        # The offset joins the lane's index, so that a loop over offsets reuses the rest.
        index = builder.add(builder.mul(offset, _INDEX(step)), _INDEX(k % step))
        yield _address(context, builder, kind, array, entry, index)


@_primitive
def gather(typing: Any, array: Any, entries: Any, offset: Any) -> Any:
    """`array.flat[entries + offset]`: from an array of lanes, each lane reads its own."""
    kind = _like(entries, _element(array.dtype))

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        addresses = _addresses(context, builder, signature, values)
        return _join(builder, [builder.load(address) for address in addresses])

    return kind(array, entries, types.intp), generate


@_primitive
def scatter(typing: Any, array: Any, entries: Any, offset: Any, value: Any) -> Any:
    """`array.flat[entries + offset] = value`, each lane to its own."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        addresses = _addresses(context, builder, signature, values)
        for address, number in zip(addresses, _part(builder, values[3]), strict=True):
            builder.store(number, address)

    return types.void(array, entries, types.intp, array.dtype), generate

"""Numbers that are worked on at once, with whatever vector instructions the processor has.

The tables of one locus have rows of 3 to 21 numbers. Loops that short and uneven cost more to
enter and leave than to run, and the compiler cannot turn them into vector instructions itself.
Lanes are eight doubles or, from `load_singles`, sixteen singles. They take +, * and / with their
own kind and with numbers. No read or write of lanes is checked against the array's bounds.
"""

import operator
from functools import partial
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from salmonrun.pedigree.jit.state import LANES, SINGLE_LANES

# For annotations.
Lanes = Any

_DOUBLES = ir.VectorType(ir.DoubleType(), LANES)
_INDEX = ir.IntType(32)
# Left free to reorder, LLVM moves work back into the loops that it was taken out of.
_FLAGS = ("contract",)


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self, name: str, dtype: Any, vector: Any) -> None:
        self.dtype, self.vector = dtype, vector
        super().__init__(name)


_LANES = _LanesType("Lanes", types.float64, _DOUBLES)
_SINGLES = _LanesType("Singles", types.float32, ir.VectorType(ir.FloatType(), SINGLE_LANES))
_ORDER = _LanesType("Order", types.int32, ir.VectorType(_INDEX, LANES))


@register_model(_LanesType)
class _Vector(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, kind.vector)


def _shuffled(builder: Any, vector: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.VectorType(_INDEX, len(order))(order))


def _as_lanes(context: Any, builder: Any, value: Any, kind: Any, lanes: Any = _LANES) -> Any:
    if kind == lanes:
        return value
    number = context.cast(builder, value, kind, lanes.dtype)
    first = builder.insert_element(lanes.vector(None), number, _INDEX(0))
    return _shuffled(builder, first, [0] * lanes.vector.count)


def _larger(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", left, right), left, right)


def _define(function: Any, instruction: Any) -> None:
    @type_callable(function)
    def result_type(_: Any) -> Any:
        return lambda left, right: next((k for k in (_LANES, _SINGLES) if k in (left, right)), None)

    @lower_builtin(function, _LanesType, _LanesType)
    @lower_builtin(function, _LanesType, types.Number)
    @lower_builtin(function, types.Number, _LanesType)
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pairs = zip(arguments, signature.args, strict=True)
        lanes = signature.return_type
        return instruction(builder, *(_as_lanes(context, builder, *pair, lanes) for pair in pairs))


def at_least(values: Lanes, floor: Lanes | float) -> Lanes:
    """The larger in each lane."""


for _function, _instruction in {
    operator.add: partial(ir.IRBuilder.fadd, flags=_FLAGS),
    operator.iadd: partial(ir.IRBuilder.fadd, flags=_FLAGS),
    operator.mul: partial(ir.IRBuilder.fmul, flags=_FLAGS),
    operator.imul: partial(ir.IRBuilder.fmul, flags=_FLAGS),
    operator.truediv: partial(ir.IRBuilder.fdiv, flags=_FLAGS),
    at_least: _larger,
}.items():
    _define(_function, _instruction)


@intrinsic
def spread(_: Any, number: Any) -> Any:
    """The number in every lane."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _as_lanes(context, builder, arguments[0], number)

    return _LANES(number), build


def _address(context: Any, builder: Any, kinds: Any, values: Any, count: int = LANES) -> Any:
    """Of the numbers that start at an index of an array."""
    array = context.make_array(kinds[0])(context, builder, values[0])
    parts = zip(cgutils.unpack_tuple(builder, values[1]), kinds[1], strict=True)
    index = [context.cast(builder, part, kind, types.intp) for part, kind in parts]
    first = cgutils.get_item_pointer(context, builder, kinds[0], array, index)
    vector = ir.VectorType(context.get_data_type(kinds[0].dtype), count)
    return builder.bitcast(first, vector.as_pointer())


def _widened(builder: Any, vector: Any) -> Any:
    return vector if vector.type == _DOUBLES else builder.fpext(vector, _DOUBLES)


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """Eight floats along the last axis."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature.args, arguments)
        return _widened(builder, builder.load(address, align=1))

    return _LANES(array, index), build


@intrinsic
def store(_: Any, array: Any, index: Any, values: Any) -> Any:
    """Write lanes, or one number eight times, along the last axis."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = _as_lanes(context, builder, arguments[2], values)
        stored = ir.VectorType(context.get_data_type(array.dtype), LANES)
        if stored != _DOUBLES:
            convert = builder.fptrunc if array.dtype == types.float32 else builder.fptosi
            vector = convert(vector, stored)
        builder.store(vector, _address(context, builder, signature.args, arguments), align=1)

    return types.none(array, index, values), build


@intrinsic
def load_order(_: Any, array: Any, index: Any) -> Any:
    """Eight bytes from 0 to 7, for `take`."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature.args, arguments)
        return builder.zext(builder.load(address, align=1), _ORDER.vector)

    return _ORDER(array, index), build


@intrinsic
def take(_: Any, array: Any, index: Any, order: Any) -> Any:
    """What `load` gives from an array of singles, with lane k taken from lane order[k]."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row = taken = builder.load(_address(context, builder, signature.args, arguments), align=1)
        if "+avx2" in context.codegen().magic_tuple()[2].split(","):
            kind = ir.FunctionType(row.type, [row.type, _ORDER.vector])
            permute = cgutils.get_or_insert_function(builder.module, kind, "llvm.x86.avx2.permps")
            return _widened(builder, builder.call(permute, [row, arguments[2]]))
        for lane in map(_INDEX, range(LANES)):
            value = builder.extract_element(row, builder.extract_element(arguments[2], lane))
            taken = builder.insert_element(taken, value, lane)
        return _widened(builder, taken)

    return _LANES(array, index, order), build


@intrinsic
def load_singles(_: Any, array: Any, index: Any) -> Any:
    """Sixteen singles, which stay singles in arithmetic."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature.args, arguments, SINGLE_LANES)
        return builder.load(address, align=1)

    return _SINGLES(array, index), build


@intrinsic
def multiply_by_singles(_: Any, array: Any, index: Any, singles: Any) -> Any:
    """Multiply sixteen doubles in place."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature.args, arguments, SINGLE_LANES)
        old = builder.load(address, align=1)
        builder.store(builder.fmul(old, builder.fpext(arguments[2], old.type)), address, align=1)

    return types.none(array, index, singles), build


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start to bring this part of an array into the cache. It may lie past the array's end."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature.args, arguments)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, _INDEX, _INDEX, _INDEX])
        fetch = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        # To read, to keep in every level of the cache, and as data.
        builder.call(fetch, [builder.bitcast(address, cgutils.voidptr_t), *map(_INDEX, (0, 3, 1))])

    return types.none(array, index), build


def _reduction(combine: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = arguments[0]
        for step in (4, 2, 1):
            partners = _shuffled(builder, vector, [lane ^ step for lane in range(LANES)])
            vector = combine(builder, vector, partners)
        return builder.extract_element(vector, _INDEX(0))

    return types.float64(_LANES), build


@intrinsic
def sum_of(_: Any, values: Any) -> Any:
    return _reduction(ir.IRBuilder.fadd)


@intrinsic
def largest_of(_: Any, values: Any) -> Any:
    return _reduction(_larger)

"""Tuples of scalars or lanes as small vectors, and their way to and from tables.

A table is a C-contiguous 2-D array with one quantity a row. Indices are not checked. These are written as
intrinsics because numba would compile a plain function anew, and slowly, for each mix of argument types.
"""

from typing import Any

from numba import types
from numba.core import cgutils

from fatigue.kernels.compiler.decorators import intrinsic
from fatigue.kernels.compiler.lanes import DOUBLES, LANES, LanesType, call_llvm, common_type, convert

# In annotations: a tuple of scalars or of lanes.
Vector = tuple[Any, ...]
# In annotations: an array inside a kernel.
Array = Any


def _items(context: Any, builder: Any, value: Any, kinds: Any, wanted: Any) -> list[Any]:
    pairs = zip(cgutils.unpack_tuple(builder, value), kinds, strict=True)
    return [convert(context, builder, item, kind, wanted) for item, kind in pairs]


def _sum_of_products(left: Any, right: Any, start: Any) -> Any:
    wanted = common_type([*left, *right, start])

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result = None if start is None else convert(context, builder, values[2], start, wanted)
        factors = (_items(context, builder, values[k], signature.args[k], wanted) for k in (0, 1))
        for a, b in zip(*factors, strict=True):
            result = builder.fmul(a, b) if result is None else call_llvm(builder, "fmuladd", a, b, result)
        return result

    return wanted, generate


@intrinsic
def dot(typing: Any, left: Any, right: Any) -> Any:
    """left . right"""
    wanted, generate = _sum_of_products(left, right, None)
    return wanted(left, right), generate


@intrinsic
def dot_plus(typing: Any, left: Any, right: Any, start: Any) -> Any:
    """left . right + start, at no more cost than the product."""
    wanted, generate = _sum_of_products(left, right, start)
    return wanted(left, right, start), generate


@intrinsic
def scaled(typing: Any, vector: Any, factor: Any) -> Any:
    """factor x vector"""
    wanted = common_type([*vector, factor])

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        by = convert(context, builder, values[1], factor, wanted)
        items = _items(context, builder, values[0], vector, wanted)
        return context.make_tuple(builder, signature.return_type, [builder.fmul(item, by) for item in items])

    return types.UniTuple(wanted, len(vector))(vector, factor), generate


@intrinsic
def plus(typing: Any, vector: Any, factor: Any, other: Any) -> Any:
    """vector + factor x other"""
    wanted = common_type([*vector, factor, *other])

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        by = convert(context, builder, values[1], factor, wanted)
        terms = (_items(context, builder, values[k], signature.args[k], wanted) for k in (0, 2))
        sums = [call_llvm(builder, "fmuladd", by, b, a) for a, b in zip(*terms, strict=True)]
        return context.make_tuple(builder, signature.return_type, sums)

    return types.UniTuple(wanted, len(vector))(vector, factor, other), generate


@intrinsic
def pick(typing: Any, left: Any, right: Any, above: Any, otherwise: Any) -> Any:
    """`above if left > right else otherwise` for two tuples, lane by lane."""
    wanted = common_type([left, right, *above, *otherwise])

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        a, b = (convert(context, builder, values[k], signature.args[k], wanted) for k in (0, 1))
        choices = (_items(context, builder, values[k], signature.args[k], wanted) for k in (2, 3))
        is_above = builder.fcmp_ordered(">", a, b)
        items = [builder.select(is_above, *both) for both in zip(*choices, strict=True)]
        return context.make_tuple(builder, signature.return_type, items)

    return types.UniTuple(wanted, len(above))(left, right, above, otherwise), generate


@intrinsic
def either_side(typing: Any, middle: Any, left: Any, right: Any) -> Any:
    """middle + left x right and middle - left x right, in lanes; LLVM would spend three operations."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        base, a, b = (convert(context, builder, values[k], signature.args[k], LANES) for k in range(3))
        sums = [call_llvm(builder, "fmuladd", factor, b, base) for factor in (a, builder.fneg(a))]
        return context.make_tuple(builder, signature.return_type, sums)

    return types.UniTuple(LANES, 2)(middle, left, right), generate


def address_of(context: Any, builder: Any, kind: Any, table: Any, row: Any, index: Any) -> Any:
    """Emit the address of table[row, index]."""
    if kind.ndim != 2 or kind.layout != "C":
        raise TypeError(f"a table must be 2-D and C-contiguous, not {kind}")
    array = context.make_array(kind)(context, builder, table)
    length = builder.extract_value(array.shape, 1)
    return builder.gep(array.data, [builder.add(builder.mul(row, length), index)], inbounds=True)


def _read(context: Any, builder: Any, kind: Any, wanted: Any, *place: Any) -> Any:
    address = address_of(context, builder, kind, *place)
    if not isinstance(wanted, LanesType):
        return context.cast(builder, builder.load(address), kind.dtype, wanted)
    return builder.load(builder.bitcast(address, context.get_value_type(wanted).as_pointer()), align=4)


def _lanes_of(table: Any) -> Any:
    return {types.float32: LANES, types.float64: DOUBLES}[table.dtype]


def _cell(table: Any, wanted: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _read(context, builder, table, wanted, *values[:3])

    return generate


@intrinsic
def cell(typing: Any, table: Any, row: Any, index: Any) -> Any:
    """table[row, index] as float64."""
    return types.float64(table, types.intp, types.intp), _cell(table, types.float64)


@intrinsic
def cells(typing: Any, table: Any, row: Any, index: Any) -> Any:
    """table[row, index : index + WIDTH] as lanes, or as doubles from a float64 table."""
    return _lanes_of(table)(table, types.intp, types.intp), _cell(table, _lanes_of(table))


def _column(table: Any, wanted: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        rows = (context.get_constant(types.intp, row) for row in range(5))
        items = [_read(context, builder, table, wanted, values[0], row, values[1]) for row in rows]
        return context.make_tuple(builder, signature.return_type, items)

    return types.UniTuple(wanted, 5)(table, types.intp), generate


@intrinsic
def column(typing: Any, table: Any, index: Any) -> Any:
    """table[:5, index], a deviator."""
    return _column(table, types.float64)


@intrinsic
def columns(typing: Any, table: Any, index: Any) -> Any:
    """table[:5, index : index + WIDTH], a deviator a lane."""
    return _column(table, _lanes_of(table))


@intrinsic
def put(typing: Any, table: Any, row: Any, index: Any, items: Any) -> Any:
    """Write a tuple down a column from `row`; lanes fill WIDTH columns."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        for below, (item, kind) in enumerate(
            zip(cgutils.unpack_tuple(builder, values[3]), items, strict=True)
        ):
            line = builder.add(values[1], context.get_constant(types.intp, below))
            address = address_of(context, builder, table, values[0], line, values[2])
            if isinstance(kind, LanesType):
                numbers = convert(context, builder, item, kind, _lanes_of(table))
                builder.store(numbers, builder.bitcast(address, numbers.type.as_pointer()), align=4)
            else:
                builder.store(context.cast(builder, item, kind, table.dtype), address)

    return types.none(table, types.intp, types.intp, items), generate

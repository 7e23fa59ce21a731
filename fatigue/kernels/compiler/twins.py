"""Two 16-bit fixed-point numbers in each lane, for dense loops that need no more than four digits.

Twins travel as lanes and are kept in float32 tables, but only the functions here may compute with them.
Nothing checks for overflow.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types

from fatigue.kernels.compiler.decorators import inline, intrinsic
from fatigue.kernels.compiler.lanes import INDEX, INTEGERS, LANES, VECTOR, WIDTH, Lanes, spread
from fatigue.kernels.compiler.vectors import Array, Vector, address_of

# What 1 becomes. Twice the sum of five products, with their rounding, still fits.
ONE = 32700.0
# What 1 x 1 becomes.
PRODUCT = ONE * ONE / 65536.0

_SHORTS, _WIDE = ir.VectorType(ir.IntType(16), 2 * WIDTH), ir.VectorType(INDEX, 2 * WIDTH)
# A float32 of this size holds a whole number in its lowest bits.
_ROUNDER = 1.5 * 2.0**23


@intrinsic
def pack(typing: Any, first: Any, second: Any) -> Any:
    """Twins of two lanes of numbers from -1 to 1."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        scale, rounder = VECTOR([ONE] * WIDTH), VECTOR([_ROUNDER] * WIDTH)
        low, high = (builder.bitcast(builder.fadd(builder.fmul(x, scale), rounder), INTEGERS) for x in values)
        both = builder.or_(
            builder.and_(low, INTEGERS([0xFFFF] * WIDTH)), builder.shl(high, INTEGERS([16] * WIDTH))
        )
        return builder.bitcast(both, VECTOR)

    return LANES(LANES, LANES), generate


@intrinsic
def unpack(typing: Any, twins: Any) -> Any:
    """The two whole numbers of each lane, as two lanes."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        both, half = builder.bitcast(values[0], INTEGERS), INTEGERS([16] * WIDTH)
        parts = [builder.sitofp(builder.ashr(x, half), VECTOR) for x in (builder.shl(both, half), both)]
        return context.make_tuple(builder, signature.return_type, parts)

    return types.UniTuple(LANES, 2)(LANES), generate


@intrinsic
def twin_at(typing: Any, table: Any, row: Any, index: Any) -> Any:
    """The twins in table[row, index], in every lane."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = builder.load(builder.bitcast(address_of(context, builder, table, *values), INDEX.as_pointer()))
        first = builder.insert_element(INTEGERS(ir.Undefined), bits, INDEX(0))
        return builder.bitcast(builder.shuffle_vector(first, first, INTEGERS([0] * WIDTH)), VECTOR)

    return LANES(table, types.intp, types.intp), generate


def _operation(emit: Callable[..., Any]) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.bitcast(emit(builder, *(builder.bitcast(value, _SHORTS) for value in values)), VECTOR)

    return intrinsic(lambda typing, left, right: (LANES(LANES, LANES), generate))


def _upper_half(builder: Any, left: Any, right: Any) -> Any:
    product = builder.mul(builder.sext(left, _WIDE), builder.sext(right, _WIDE))
    return builder.trunc(builder.ashr(product, _WIDE([16] * 2 * WIDTH)), _SHORTS)


add = _operation(lambda builder, a, b: builder.add(a, b))
subtract = _operation(lambda builder, a, b: builder.sub(a, b))
# The product over 65536, rounded down. In a range, that bias cancels.
multiply = _operation(_upper_half)
larger = _operation(lambda builder, a, b: builder.select(builder.icmp_signed(">", a, b), a, b))
smaller = _operation(lambda builder, a, b: builder.select(builder.icmp_signed("<", a, b), a, b))


@inline
def pack_all(first: Vector, second: Vector) -> Vector:
    """Twins of two deviators or probes."""
    (a, b, c, d, e), (v, w, x, y, z) = first, second
    return pack(a, v), pack(b, w), pack(c, x), pack(d, y), pack(e, z)


@inline
def products(probe: Vector, table: Array, index: int) -> Vector:
    """The five terms of probe . table[:5, index]."""
    a, b = multiply(probe[0], twin_at(table, 0, index)), multiply(probe[1], twin_at(table, 1, index))
    c, d = multiply(probe[2], twin_at(table, 2, index)), multiply(probe[3], twin_at(table, 3, index))
    return a, b, c, d, multiply(probe[4], twin_at(table, 4, index))


@inline
def widened(ends: Vector, middle: Lanes, arm: Lanes) -> Vector:
    """The highest and lowest so far of middle + arm, and then those of middle - arm."""
    up, down = add(middle, arm), subtract(middle, arm)
    return larger(ends[0], up), smaller(ends[1], up), larger(ends[2], down), smaller(ends[3], down)


@inline
def no_ends() -> Vector:
    """The start for `widened`."""
    high, low = pack(spread(-1.0), spread(-1.0)), pack(spread(1.0), spread(1.0))
    return high, low, high, low

"""A register of float32 numbers as one numba value, so that inner loops are vector code by construction.

Arithmetic mixes lanes and scalars freely. With scalars alone the same functions work in float64, so a
formula is written once for both. Doubles are as many lanes of float64; whatever is mixed with them becomes
doubles. LLVM maps the lanes to AVX-512, AVX2, SSE or NEON registers.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from fatigue.kernels.compiler.decorators import inline, intrinsic, processor_features

# numba's cache is keyed by the same features, so cached kernels always have this width.
WIDTH = 16 if "+avx512f" in processor_features() else 8

# In annotations: lanes, or a scalar where the function serves both.
Lanes = Any

INDEX = ir.IntType(32)
VECTOR = ir.VectorType(ir.FloatType(), WIDTH)
_DOUBLE_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
INTEGERS = ir.VectorType(INDEX, WIDTH)
_FLAGS = ("contract", "nsz")


class LanesType(types.Type):
    """The numba type of lanes and of doubles."""

    def __init__(self, name: str, number: Any) -> None:
        super().__init__(name=name)
        self.number = number


LANES, DOUBLES = LanesType("Lanes", types.float32), LanesType("Doubles", types.float64)


@register_model(LanesType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, VECTOR if kind == LANES else _DOUBLE_VECTOR)


def common_type(kinds: Sequence[Any]) -> Any:
    """Return doubles if any of the types is doubles, else lanes if any is lanes, else float64."""
    return DOUBLES if DOUBLES in kinds else LANES if LANES in kinds else types.float64


def convert(context: Any, builder: Any, value: Any, kind: Any, wanted: Any) -> Any:
    """Emit the conversion of a value to another precision, or its copy into every lane."""
    if kind == wanted or not isinstance(wanted, LanesType):
        return context.cast(builder, value, kind, wanted)
    vector = context.get_value_type(wanted)
    if isinstance(kind, LanesType):
        return builder.fptrunc(value, vector) if wanted == LANES else builder.fpext(value, vector)
    single = context.cast(builder, value, kind, wanted.number)
    first = builder.insert_element(vector(ir.Undefined), single, INDEX(0))
    return builder.shuffle_vector(first, first, INTEGERS([0] * WIDTH))


def call_llvm(builder: Any, name: str, *values: Any) -> Any:
    """Emit a call of an LLVM function whose arguments and result are all of one type."""
    kind = values[0].type
    suffix = f"v{WIDTH}f32" if kind == VECTOR else f"v{WIDTH}f64" if kind == _DOUBLE_VECTOR else "f64"
    signature = ir.FunctionType(kind, [kind] * len(values))
    return builder.call(
        cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.{suffix}"), values
    )


def _elementwise(emit: Callable[..., Any], *kinds: Any, result: Any = None) -> Any:
    wanted = common_type(kinds)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(convert(context, builder, value, kind, wanted) for value, kind in pairs))

    return (result or wanted)(*kinds), generate


def _define_operator(symbol: Any, instruction: str) -> None:
    def emit(builder: Any, left: Any, right: Any) -> Any:
        return getattr(builder, instruction)(left, right, flags=_FLAGS)

    def result(left: Any, right: Any) -> Any:
        return common_type((left, right)) if LanesType in (type(left), type(right)) else None

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _elementwise(emit, *signature.args)[1](context, builder, signature, values)

    type_callable(symbol)(lambda context: result)
    for kinds in ((LanesType, LanesType), (LanesType, types.Number), (types.Number, LanesType)):
        lower_builtin(symbol, *kinds)(generate)


for _name, _instruction in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    _define_operator(getattr(operator, _name), _instruction)
    _define_operator(getattr(operator, f"i{_name}"), _instruction)


def _select(builder: Any, left: Any, right: Any, above: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", left, right), above, otherwise)


@intrinsic
def if_above(typing: Any, left: Any, right: Any, above: Any, otherwise: Any) -> Any:
    """`above if left > right else otherwise`, lane by lane."""
    return _elementwise(_select, left, right, above, otherwise)


@intrinsic
def maximum(typing: Any, left: Any, right: Any) -> Any:
    """The larger, lane by lane."""
    return _elementwise(lambda builder, a, b: _select(builder, a, b, a, b), left, right)


@intrinsic
def minimum(typing: Any, left: Any, right: Any) -> Any:
    """The smaller, lane by lane."""
    return _elementwise(lambda builder, a, b: _select(builder, b, a, a, b), left, right)


@intrinsic
def root(typing: Any, value: Any) -> Any:
    """The square root, lane by lane."""
    return _elementwise(lambda builder, a: call_llvm(builder, "sqrt", a), value)


@intrinsic
def spread(typing: Any, value: Any) -> Any:
    """A scalar in every lane."""
    return LANES(value), lambda context, builder, _, values: convert(
        context, builder, values[0], value, LANES
    )


@intrinsic
def doubles(typing: Any, value: Any) -> Any:
    """A scalar in every lane of doubles."""
    return DOUBLES(value), lambda context, builder, _, values: convert(
        context, builder, values[0], value, DOUBLES
    )


@intrinsic
def lane_numbers(typing: Any) -> Any:
    """0, 1, ... WIDTH - 1."""
    return LANES(), lambda *_: VECTOR([float(number) for number in range(WIDTH)])


@intrinsic
def lanes_above(typing: Any, left: Any, right: Any) -> Any:
    """An integer with bit k set where left > right in lane k."""

    def emit(builder: Any, a: Any, b: Any) -> Any:
        above = builder.fcmp_ordered(">", a, b)
        return builder.zext(
            builder.bitcast(above, ir.IntType(WIDTH)) if isinstance(a.type, ir.VectorType) else above,
            ir.IntType(64),
        )

    return _elementwise(emit, left, right, result=types.int64)


@intrinsic
def first_lane(typing: Any, bits: Any) -> Any:
    """The number of the lowest set bit."""
    return types.int64(types.int64), lambda _, builder, __, values: builder.cttz(values[0], cgutils.false_bit)


@intrinsic
def count_lanes(typing: Any, bits: Any) -> Any:
    """How many bits are set."""
    return types.int64(types.int64), lambda _, builder, __, values: builder.ctpop(values[0])


@intrinsic
def lane(typing: Any, value: Any, number: Any) -> Any:
    """One lane, as float64."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.fpext(builder.extract_element(*values), ir.DoubleType())

    return types.float64(value, types.int64), generate


@intrinsic
def if_set(typing: Any, bits: Any, chosen: Any, otherwise: Any) -> Any:
    """`chosen` in the lanes whose bit is set, and `otherwise` in the rest."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        mask = builder.bitcast(
            builder.trunc(values[0], ir.IntType(WIDTH)), ir.VectorType(ir.IntType(1), WIDTH)
        )
        return builder.select(
            mask, *(convert(context, builder, values[k], signature.args[k], LANES) for k in (1, 2))
        )

    return LANES(types.int64, chosen, otherwise), generate


def _fold(kind: Any, combine: Callable[..., Any]) -> Any:
    def emit(builder: Any, value: Any) -> Any:
        for bit in range(WIDTH.bit_length() - 1):
            partners = INTEGERS([number ^ (1 << bit) for number in range(WIDTH)])
            value = combine(builder, value, builder.shuffle_vector(value, value, partners))
        return builder.fpext(builder.extract_element(value, INDEX(0)), ir.DoubleType())

    return _elementwise(emit, kind, result=types.float64)


@intrinsic
def largest(typing: Any, value: Any) -> Any:
    """The largest lane, as float64."""
    return _fold(value, lambda builder, a, b: _select(builder, a, b, a, b))


@intrinsic
def smallest(typing: Any, value: Any) -> Any:
    """The smallest lane, as float64."""
    return _fold(value, lambda builder, a, b: _select(builder, b, a, a, b))


@intrinsic
def total(typing: Any, value: Any) -> Any:
    """The sum of the lanes, as float64."""
    return _fold(value, lambda builder, a, b: builder.fadd(a, b))


@inline
def top_lane(value: Lanes) -> int:
    """The number of the first lane that holds the largest value."""
    return first_lane(~lanes_above(largest(value), value))

"""Loads that put numbers into lanes in another order than they have in memory."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from fatigue.kernels.compiler.decorators import intrinsic, processor_features
from fatigue.kernels.compiler.lanes import DOUBLES, INDEX, INTEGERS, LANES, VECTOR, WIDTH
from fatigue.kernels.compiler.vectors import address_of

# LLVM does not find these instructions by itself.
_PERMUTE = {8: "llvm.x86.avx2.permps", 16: "llvm.x86.avx512.permvar.sf.512"}


@intrinsic
def six_across(typing: Any, history: Any, start: Any) -> Any:
    """history[start : start + WIDTH] of a float64 (steps, 6) array, as six doubles with a step a lane."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = address_of(
            context, builder, history, values[0], values[1], context.get_constant(types.intp, 0)
        )
        rows = ir.VectorType(ir.DoubleType(), 6 * WIDTH)
        block = builder.load(builder.bitcast(address, rows.as_pointer()), align=8)
        orders = (INTEGERS(list(range(first, 6 * WIDTH, 6))) for first in range(6))
        items = [builder.shuffle_vector(block, block, order) for order in orders]
        return context.make_tuple(builder, signature.return_type, items)

    if history.dtype != types.float64:
        raise TypeError(f"a history must be float64, not {history}")
    return types.UniTuple(DOUBLES, 6)(history, types.intp), generate


@intrinsic
def shuffled(typing: Any, value: Any, numbers: Any) -> Any:
    """In each lane, the lane of `value` that `numbers` names, modulo WIDTH."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        sources = builder.fptosi(values[1], INTEGERS)
        if "+avx2" in processor_features():
            kind = ir.FunctionType(VECTOR, [VECTOR, INTEGERS])
            permute = cgutils.get_or_insert_function(builder.module, kind, _PERMUTE[WIDTH])
            return builder.call(permute, [values[0], sources])
        sources, result = builder.and_(sources, INTEGERS([WIDTH - 1] * WIDTH)), VECTOR(ir.Undefined)
        for place in map(INDEX, range(WIDTH)):
            item = builder.extract_element(values[0], builder.extract_element(sources, place))
            result = builder.insert_element(result, item, place)
        return result

    return LANES(LANES, LANES), generate

"""Explicit vector arithmetic for kernels: one value for each of WIDTH neurons.

LLVM's own vectoriser gives up on the neuron loop for some processors, and leaves it waiting on its
own results for others. A `Lanes` value is an LLVM vector, so it is vector code on every processor.
It takes + - * /, min, max and comparisons, with another or with a number. Integers wrap, and are
unsigned. Lanes of float64 are narrow: x, y, z and a spare. These functions exist only in kernels.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model
from numpy.typing import NDArray

WIDTH = 32  # several registers' worth, so that independent work hides each result's latency
AXIS_LANES = 4

Lanes = Any
_FAST = ("nnan", "ninf", "nsz", "contract")


def padded(array: NDArray[Any]) -> NDArray[Any]:
    """With zeros added to the last axis, up to whole lanes."""
    return np.pad(array, [(0, 0)] * (array.ndim - 1) + [(0, -array.shape[-1] % WIDTH)])


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self, element: Any) -> None:
        self.element = element
        floats = {types.float32: ir.FloatType(), types.float64: ir.DoubleType()}
        self.is_float = element in floats
        scalar = floats.get(element) or ir.IntType(getattr(element, "bitwidth", 1))
        self.vector = ir.VectorType(scalar, AXIS_LANES if element == types.float64 else WIDTH)
        super().__init__(f"Lanes({element})")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, kind.vector)


_FLOATS, _WORDS, _BYTES, _FLAGS = map(
    _LanesType, (types.float32, types.uint32, types.uint8, types.boolean)
)


def _spread(context: Any, builder: Any, value: Any, given: Any, wanted: _LanesType) -> Any:
    """A number becomes the same value in every lane."""
    if isinstance(given, _LanesType):
        return value
    scalar = context.cast(builder, value, given, wanted.element)
    first = builder.insert_element(wanted.vector(None), scalar, ir.IntType(32)(0))
    zeros = ir.VectorType(ir.IntType(32), wanted.vector.count)(None)
    return builder.shuffle_vector(first, first, zeros)


def _shared_type(*kinds: Any) -> _LanesType | None:
    found = {kind for kind in kinds if isinstance(kind, _LanesType)}
    return found.pop() if len(found) == 1 else None


def _binary(function: Any, for_floats: Any, for_integers: Any, result: Any = None) -> None:
    def typer(_: Any, left: Any, right: Any) -> Any:
        kind = _shared_type(left, right)
        assert kind

        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            pair = zip(values, signature.args, strict=True)
            operands = [_spread(context, builder, *each, kind) for each in pair]
            return (for_floats if kind.is_float else for_integers)(builder, *operands)

        return (result or kind)(left, right), emit

    apply = intrinsic(typer)
    overload(function)(lambda a, b: (lambda a, b: apply(a, b)) if _shared_type(a, b) else None)


def _instruction(name: str, *first: str, **options: Any) -> Any:
    return lambda builder, a, b: getattr(builder, name)(*first, a, b, **options)


def _either(compare: Any) -> Any:
    return lambda builder, a, b: builder.select(compare(builder, a, b), a, b)


def _define_operators() -> None:
    for function, name in {operator.add: "add", operator.sub: "sub", operator.mul: "mul"}.items():
        _binary(function, _instruction(f"f{name}", flags=_FAST), _instruction(name))
    _binary(operator.iadd, _instruction("fadd", flags=_FAST), _instruction("add"))
    _binary(operator.truediv, _instruction("fdiv", flags=_FAST), None)
    for test, sign, pick in (
        (operator.lt, "<", min),
        (operator.gt, ">", max),
        (operator.le, "<=", None),
        (operator.eq, "==", None),
    ):
        floats = _instruction("fcmp_ordered", sign, flags=_FAST)
        integers = _instruction("icmp_unsigned", sign)
        _binary(test, floats, integers, _FLAGS)
        if pick:
            _binary(pick, _either(floats), _either(integers))


_define_operators()


def _unary(result: Any, build: Any) -> Callable[[Lanes], Lanes]:
    def typer(_: Any, value: Any) -> Any:
        return result(value), lambda context, builder, signature, values: build(builder, *values)

    function: Callable[[Lanes], Lanes] = intrinsic(typer)
    return function


def _llvm_function(name: str) -> Any:
    def call(builder: Any, value: Any) -> Any:
        kind = ir.FunctionType(value.type, [value.type])
        function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f32")
        return builder.call(function, [value], fastmath=_FAST)

    return call


def _to_float(builder: Any, value: Any) -> Any:
    return builder.sitofp(builder.zext(value, _WORDS.vector), _FLOATS.vector)


def _to_byte(builder: Any, value: Any) -> Any:
    return builder.trunc(builder.fptosi(value, _WORDS.vector), _BYTES.vector)


def _total(builder: Any, value: Any) -> Any:
    """Half is added to half, until one lane is left."""
    while (half := value.type.count // 2) > 0:
        indices = ir.VectorType(ir.IntType(32), half)
        low, high = (
            builder.shuffle_vector(value, value, indices(list(range(at, at + half))))
            for at in (0, half)
        )
        value = builder.fadd(low, high)
    return builder.extract_element(value, ir.IntType(32)(0))


total = _unary(types.float32, _total)
sqrt = _unary(_FLOATS, _llvm_function("sqrt"))
absolute = _unary(_FLOATS, _llvm_function("fabs"))
to_float = _unary(_FLOATS, _to_float)  # of bytes, or of words under 2^31
to_byte = _unary(_BYTES, _to_byte)  # of floats from 0 to 255, rounding down
to_word = _unary(_WORDS, lambda builder, value: builder.fptosi(value, _WORDS.vector))


def _choose(_: Any, flags: Any, if_true: Any, if_false: Any) -> Any:
    kind = _shared_type(if_true, if_false)
    assert kind

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pair = zip(values[1:], signature.args[1:], strict=True)
        return builder.select(values[0], *(_spread(context, builder, *each, kind) for each in pair))

    return kind(flags, if_true, if_false), emit


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """Of the lanes at a flat index of a C-ordered array. Nothing checks its bounds."""
    array = signature.args[0]
    assert array.layout == "C"
    element = builder.gep(context.make_array(array)(context, builder, values[0]).data, [values[1]])
    return builder.bitcast(element, _LanesType(array.dtype).vector.as_pointer())


def _load(_: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=1)

    return _LanesType(array.dtype)(array, types.intp), emit


def _store(_: Any, array: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        lanes = _spread(context, builder, values[2], value, _LanesType(array.dtype))
        builder.store(lanes, _address(context, builder, signature, values), align=1)

    return types.void(array, types.intp, value), emit


choose: Callable[[Lanes, Lanes, Lanes], Lanes] = intrinsic(_choose)
load: Callable[[NDArray[Any], int], Lanes] = intrinsic(_load)
store: Callable[[NDArray[Any], int, Lanes], None] = intrinsic(_store)

"""Traces side by side in the lanes of the processor's vectors.

`side_by_side` turns (…, position, sample) into (…, group, sample, lane). In a kernel,
`trace = rows(array, group)` is then read and written like one trace, and arithmetic on `trace[sample]`
serves all `LANES` of the group. Nothing is left to the compiler's vectoriser, which gives up on transforms
and recurrences, and is slow to compile the rest.

A product with a complex number takes the two halves of the lanes as real and imaginary parts, so one complex
transform serves real traces in pairs.
"""

import ctypes
import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import DTypeLike

from ..data import Floats

LANES = 16
_CACHE_LINE = 64
_FLAGS = ("contract",)
_FOLDING = ("nnan", "nsz", "contract")
"""These let a product with i become a mere exchange of the halves."""
_INDEX = ir.IntType(32)


def empty(*shape: int, precision: DTypeLike = np.float32) -> Floats:
    """(*shape, lane), with no row across more lines of the processor's cache than it must."""
    memory = np.empty(np.dtype(precision).itemsize * LANES * math.prod(shape) + _CACHE_LINE, np.uint8)
    address = ctypes.addressof(ctypes.c_char.from_buffer(memory.data))
    return np.ndarray((*shape, LANES), precision, memory, -address % _CACHE_LINE)


def side_by_side(values: Floats, precision: DTypeLike = np.float32) -> Floats:
    """The last trace is repeated to fill its group."""
    *leading, positions, samples = values.shape
    whole, rest = divmod(positions, LANES)
    result = empty(*leading, whole + bool(rest), samples, precision=precision)
    traces = result.swapaxes(-1, -2)
    traces[..., :whole, :, :] = values[..., : whole * LANES, :].reshape(*leading, whole, LANES, samples)
    if rest:
        traces[..., whole, :rest, :] = values[..., whole * LANES :, :]
        traces[..., whole, rest:, :] = values[..., -1:, :]
    return result


def zeros(*shape: int) -> Floats:
    result = empty(*shape)
    result.fill(0)
    return result


def one_by_one(values: Floats, positions: int) -> Floats:
    """Undoes `side_by_side`."""
    *leading, groups, samples, _ = values.shape
    traces = np.ascontiguousarray(values.swapaxes(-1, -2))
    return traces.reshape(*leading, groups * LANES, samples)[..., :positions, :]


def rows(array: Any, *indices: Any) -> Any:
    """A contiguous array from these leading indices on, as rows of `LANES` numbers.

    Indices are not checked, and none may be negative. Rows do not keep their array alive, so it must be an
    argument of the kernel.
    """
    raise NotImplementedError("only in a kernel")


def filled(number: Any) -> Any:
    """The number in every lane, in single precision."""
    raise NotImplementedError("only in a kernel")


def least(first: Any, second: Any) -> Any:
    raise NotImplementedError("only in a kernel")


def greatest(first: Any, second: Any) -> Any:
    raise NotImplementedError("only in a kernel")


def square_root(values: Any) -> Any:
    raise NotImplementedError("only in a kernel")


def where_less(first: Any, second: Any, then: Any, otherwise: Any) -> Any:
    raise NotImplementedError("only in a kernel")


def floor(values: Any) -> Any:
    raise NotImplementedError("only in a kernel")


def picked(numbers: Any, indices: Any) -> Any:
    """For each lane, the number at its own index, counted from the first of `rows(...)`. None is checked."""
    raise NotImplementedError("only in a kernel")


class _Row(types.Type):
    def __init__(self, number: Any) -> None:
        self.number = number
        super().__init__(f"Row({number})")


class _Rows(types.Type):
    def __init__(self, number: Any) -> None:
        self.number = number
        super().__init__(f"Rows({number})")


@register_model(_Row)
class _RowModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Row) -> None:
        super().__init__(manager, kind, ir.VectorType(manager.lookup(kind.number).get_value_type(), LANES))


@register_model(_Rows)
class _RowsModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Rows) -> None:
        super().__init__(manager, kind, manager.lookup(_Row(kind.number)).get_value_type().as_pointer())


def _define(
    function: Any, typer: Callable[..., Any], emit: Callable[..., Any], *forms: tuple[Any, ...]
) -> None:
    """`typer` gives the result's type, and `emit` the code for arguments of any of these `forms`."""
    type_callable(function)(lambda _: typer)
    for form in forms:
        lower_builtin(function, *form)(emit)


def _shuffled(builder: Any, row: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(row, row, ir.Constant(ir.VectorType(_INDEX, LANES), lanes))


def _as_row(context: Any, builder: Any, value: Any, kind: Any, row: _Row) -> Any:
    if isinstance(kind, _Row):
        return value
    number, nothing = context.cast(builder, value, kind, row.number), context.get_value_type(row)(None)
    return _shuffled(builder, builder.insert_element(nothing, number, _INDEX(0)), [0] * LANES)


def _define_arithmetic(operation: Callable[[Any, Any, Any], Any], *functions: Any) -> None:
    def typer(first: Any, second: Any) -> Any:
        return next((kind for kind in (first, second) if isinstance(kind, _Row)), None)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pairs = zip(arguments, signature.args, strict=True)
        return operation(
            builder, *(_as_row(context, builder, *pair, signature.return_type) for pair in pairs)
        )

    mixed = [form for real in (types.Float, types.Integer) for form in ((_Row, real), (real, _Row))]
    for function in functions:
        _define(function, typer, emit, (_Row, _Row), *mixed)


_define_arithmetic(lambda builder, a, b: builder.fadd(a, b, flags=_FLAGS), operator.add, operator.iadd)
_define_arithmetic(lambda builder, a, b: builder.fsub(a, b, flags=_FLAGS), operator.sub, operator.isub)
_define_arithmetic(lambda builder, a, b: builder.fmul(a, b, flags=_FLAGS), operator.mul, operator.imul)
_define_arithmetic(lambda builder, a, b: builder.fdiv(a, b, flags=_FLAGS), operator.truediv)
_define_arithmetic(lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b), least)
_define_arithmetic(lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b), greatest)


@lower_builtin(operator.mul, _Row, types.Complex)
def _emit_complex_product(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    (row, factor), (kind, complex_kind), half = arguments, signature.args, LANES // 2
    real, imaginary = (
        _as_row(context, builder, builder.extract_value(factor, part), complex_kind.underlying_float, kind)
        for part in range(2)
    )
    turned = builder.shuffle_vector(
        builder.fsub(row.type(None), row, flags=_FOLDING),
        row,
        ir.Constant(ir.VectorType(_INDEX, LANES), list(range(half, half + LANES))),
    )
    products = builder.fmul(row, real, flags=_FOLDING), builder.fmul(turned, imaginary, flags=_FOLDING)
    return builder.fadd(*products, flags=_FOLDING)


def _intrinsic(name: str) -> Callable[..., Any]:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind, full_name = arguments[0].type, f"llvm.{name}.v{LANES}f{signature.return_type.number.bitwidth}"
        function = cgutils.get_or_insert_function(builder.module, ir.FunctionType(kind, [kind]), full_name)
        return builder.call(function, arguments)

    return emit


def _emit_picked(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    result = context.get_value_type(signature.return_type)(None)
    numbers = builder.bitcast(arguments[0], result.type.element.as_pointer())
    indices = builder.fptosi(arguments[1], ir.VectorType(_INDEX, LANES))
    for lane in map(_INDEX, range(LANES)):
        number = builder.load(builder.gep(numbers, [builder.extract_element(indices, lane)]))
        result = builder.insert_element(result, number, lane)
    return result


def _emit_choice(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", *arguments[:2]), *arguments[2:])


def _emit_filled(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _as_row(context, builder, arguments[0], signature.args[0], signature.return_type)


def _type_rows(array: Any, a: Any = None, b: Any = None, c: Any = None, d: Any = None) -> Any:
    return _Rows(array.dtype) if isinstance(array, types.Array) and array.layout == "C" else None


def _emit_rows(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array, offset = context.make_array(signature.args[0])(context, builder, arguments[0]), cgutils.intp_t(0)
    for axis, (index, kind) in enumerate(zip(arguments[1:], signature.args[1:], strict=True)):
        stride = builder.extract_value(array.strides, axis)
        offset = builder.add(offset, builder.mul(context.cast(builder, index, kind, types.intp), stride))
    first = builder.gep(builder.bitcast(array.data, cgutils.voidptr_t), [offset])
    return builder.bitcast(first, context.get_value_type(signature.return_type))


def _type_read(trace: Any, index: Any) -> Any:
    return _Row(trace.number) if isinstance(trace, _Rows) else None


def _emit_read(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.load(builder.gep(arguments[0], arguments[1:]), align=4)


def _type_write(trace: Any, index: Any, value: Any) -> Any:
    return types.void if isinstance(trace, _Rows) else None


def _emit_write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    row = _as_row(context, builder, arguments[2], signature.args[2], _Row(signature.args[0].number))
    builder.store(row, builder.gep(arguments[0], arguments[1:2]), align=4)
    return context.get_dummy_value()


_define(square_root, lambda row: row, _intrinsic("sqrt"), (_Row,))
_define(floor, lambda row: row, _intrinsic("floor"), (_Row,))
_define(where_less, lambda a, b, then, otherwise: then, _emit_choice, (_Row,) * 4)
_define(picked, _type_read, _emit_picked, (_Rows, _Row))
_define(filled, lambda number: _Row(types.float32), _emit_filled, (types.Number,))
_define(rows, _type_rows, _emit_rows, (types.Array, types.VarArg(types.Integer)))
_define(operator.getitem, _type_read, _emit_read, (_Rows, types.Integer))
_define(operator.setitem, _type_write, _emit_write, (_Rows, types.Integer, types.Any))

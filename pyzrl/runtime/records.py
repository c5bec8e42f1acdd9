"""Records that compiled code takes by reference.

numba passes a named tuple field by field, and each array in it as seven or more words. A search's state has dozens of
arrays, so every small helper would take hundreds of arguments, which are slow to compile. A `Record` is one pointer, to
a table of words that never changes. A number or an inner record has one word there, and an array has its address and
then its shape. numba's own `structref` needs the reference counting that kernels do without.
"""

from dataclasses import fields
from typing import Any

import numpy as np
from llvmlite import ir
from numba import typeof, types
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

from pyzrl.runtime.numba_internals import AttributeTemplate

__all__ = ["Record"]

_WORD = ir.IntType(64)


class _RecordType(types.Type):
    """Each field has a type, and the place of its first word."""

    def __init__(self, name: str, members: dict[str, tuple[Any, int]]) -> None:
        self.members = members
        super().__init__(name)

    @property
    def key(self) -> Any:
        return self.name, *self.members.items()


def _type_and_words(value: Any) -> tuple[Any, list[int]]:
    if isinstance(value, Record):
        return value._numba_type_, [value._address]
    if isinstance(value, np.ndarray) and value.flags.c_contiguous:
        return typeof(value), [value.ctypes.data, *value.shape]  # type: ignore[no-untyped-call]
    if isinstance(value, int | np.integer):
        return types.boolean if isinstance(value, bool) else types.int64, [int(value)]
    raise TypeError(f"a record holds whole numbers, records and contiguous arrays, not this {type(value).__name__}")


class Record:
    """The base of a frozen dataclass. Compiled code can read its fields and write to its arrays, but not return it."""

    _numba_type_: _RecordType  # under this name numba finds an argument's type soonest
    _address: int

    def __post_init__(self) -> None:
        members: dict[str, tuple[Any, int]] = {}
        words: list[int] = []
        for name, value in self._values().items():
            kind, more = _type_and_words(value)
            members[name] = kind, len(words)
            words += more
        table = np.array(words, np.int64)
        own_type = _RecordType(type(self).__qualname__, members)
        vars(self).update(_numba_type_=own_type, _table=table, _address=table.ctypes.data)

    def _values(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}  # type: ignore[arg-type]

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy has its arrays elsewhere, and so needs a table of its own."""
        return type(self), tuple(self._values().values())


class _Fields(AttributeTemplate):
    key = _RecordType

    def generic_resolve(self, record: _RecordType, name: str) -> Any:  # type: ignore[override]
        return record.members[name][0] if name in record.members else None


def _unbox(record: _RecordType, instance: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(instance, "_address")
    pointer = c.pyapi.long_as_voidptr(address)
    c.pyapi.decref(address)
    return NativeValue(pointer)  # type: ignore[no-untyped-call]


def _load(builder: Any, table: Any, place: int, kind: Any) -> Any:
    """The compiler is told that the word never changes, so it need not read it again after each store."""
    word = builder.gep(builder.bitcast(table, _WORD.as_pointer()), [_WORD(place)], inbounds=True)
    value = builder.load(builder.bitcast(word, kind.as_pointer()))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def _load_array(context: Any, builder: Any, table: Any, place: int, kind: Any) -> Any:
    array, item = context.make_array(kind)(context, builder), context.get_data_type(kind.dtype)
    shape = [_load(builder, table, place + 1 + k, _WORD) for k in range(kind.ndim)]
    strides = [_WORD(context.get_abi_sizeof(item))]
    for length in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], length))
    data = _load(builder, table, place, item.as_pointer())
    context.populate_array(array, data=data, shape=shape, strides=strides, itemsize=strides[-1], meminfo=None)
    return array._getvalue()


def _load_field(context: Any, builder: Any, record: _RecordType, table: Any, name: str) -> Any:
    kind, place = record.members[name]
    if isinstance(kind, types.Array):
        return _load_array(context, builder, table, place, kind)
    if kind == types.boolean:
        return builder.trunc(_load(builder, table, place, _WORD), context.get_value_type(kind))
    return _load(builder, table, place, context.get_value_type(kind))


typeof_impl.register(Record, lambda record, _: record._numba_type_)
register_model(_RecordType)(models.OpaqueModel)
infer_getattr(_Fields)  # type: ignore[no-untyped-call]
unbox(_RecordType)(_unbox)  # type: ignore[no-untyped-call]
lower_getattr_generic(_RecordType)(_load_field)  # type: ignore[no-untyped-call]

"""Pass a named tuple of arrays between kernels by its address.

Numba passes a tuple as all of its parts, which for a chain is some 400 arguments to every call.
A borrowed tuple is one argument, and its fields are read by name as before.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model


class Borrowed(types.Type):  # type: ignore[misc]
    def __init__(self, whole: Any) -> None:
        self.whole = whole
        super().__init__(f"Borrowed({whole})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return f"Borrowed{self.whole.instance_class.__name__}", ()

    def field_type(self, name: str) -> Any:
        """A tuple within a borrowed one is borrowed too."""
        field = self.whole[self.whole.fields.index(name)]
        return Borrowed(field) if isinstance(field, types.BaseNamedTuple) else field


@register_model(Borrowed)
class _Address(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, borrowed: Borrowed) -> None:
        whole = manager.lookup(borrowed.whole).get_value_type()
        super().__init__(manager, borrowed, whole.as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Borrowed

    def generic_resolve(self, borrowed: Borrowed, name: str) -> Any:
        return borrowed.field_type(name)


@lower_getattr_generic(Borrowed)
def _read_field(context: Any, builder: Any, borrowed: Borrowed, address: Any, name: str) -> Any:
    # No kernel writes to a tuple, so LLVM may keep its fields in registers throughout a loop.
    for argument in builder.function.args:
        if isinstance(argument.type, ir.PointerType) and argument.name.count(".") == 1:
            argument.add_attribute("noalias")
    field = cgutils.gep_inbounds(builder, address, 0, borrowed.whole.fields.index(name))
    return field if isinstance(borrowed.field_type(name), Borrowed) else builder.load(field)


@intrinsic
def borrow(_: Any, whole: Any) -> Any:
    """The tuple's address, which holds until the calling kernel returns."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return Borrowed(whole)(whole), build

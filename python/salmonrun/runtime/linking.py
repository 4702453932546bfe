"""Compile a kernel and all that it calls as one program.

Numba optimises each function and makes machine code of it, and then does both again within each of
its callers, and theirs. These pipelines leave the parts
as they are until the entry kernel takes them in. They extend private classes of Numba's, which is
one reason why its version is capped.
"""

import copy
import gc
from collections.abc import Callable
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from salmonrun.runtime.compiling import njit


def entry(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Compile a kernel that Python calls, and keep it in the cache."""
    return njit(cache=True, no_cfunc_wrapper=True, pipeline_class=_WholeCompiler, **options)


def part(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Compile a kernel that only other kernels may call. `forceinline` pastes it into them."""
    return njit(
        no_cpython_wrapper=True, no_cfunc_wrapper=True, pipeline_class=_PartCompiler, **options
    )


class _Part(JITCodeLibrary):  # type: ignore[misc]
    def add_ir_module(self, module: Any) -> None:
        # Left to choose, LLVM pastes in so much that the whole takes minutes to optimise.
        for function in module.functions:
            if function.blocks and "alwaysinline" not in function.attributes:
                function.attributes.add("noinline")
        super().add_ir_module(module)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _PartCompiler(Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> Any:
        codegen = copy.copy(self.state.targetctx.codegen())
        # Without machine code, there is no address at which to keep the part's Python globals.
        codegen.set_env = lambda *_: None
        self.state.library = _Part(codegen, self.state.func_id.func_qualname)
        return super().define_pipelines()


class _Whole(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        # A private function loses the arguments that it does not use.
        for function in self._final_module.functions:
            if function.linkage.name == "linkonce_odr" and function.name.startswith("_ZN"):
                function.linkage = "internal"
                # Under its old name it would be taken for the original by code compiled later.
                function.name += ".private"
        super()._optimize_final_module()


class _WholeCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        # Compiling makes millions of objects, and each collection walks the whole process's too.
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(function)
        finally:
            if was_collecting:
                gc.enable()

    def define_pipelines(self) -> Any:
        codegen = self.state.targetctx.codegen()
        self.state.library = _Whole(codegen, self.state.func_id.func_qualname)
        self.state.library.enable_object_caching()
        return super().define_pipelines()

"""Nothing in the product goes round the modules that make saving and caching safe on Windows."""

import ast

import pytest

from harness import CHECKOUT
from salmonrun.runtime.project import PACKAGE_DIR

FORBIDDEN = {
    *("os.replace", "os.rename", "os.renames", "shutil.move"),
    *(f"tempfile.{name}" for name in ("TemporaryDirectory", "mkdtemp", "mkstemp")),
    *(f"tempfile.{name}" for name in ("TemporaryFile", "NamedTemporaryFile")),
    *(f"numba.{name}" for name in ("njit", "jit", "vectorize", "guvectorize", "cfunc")),
}
ALLOWED = {"runtime/saving.py": ["Path.replace"], "runtime/compiling.py": ["numba.njit"]}
COMPILER = ("salmonrun.runtime.compiling", "salmonrun.runtime.linking")


def unsafe_uses(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            yield from FORBIDDEN & {f"{node.module}.{alias.name}" for alias in node.names}
        elif isinstance(node, ast.Attribute):
            yield from FORBIDDEN & {ast.unparse(node)}
        elif isinstance(node, ast.Call) and moves_a_path(node):
            yield f"Path.{node.func.attr}"


def moves_a_path(call):
    """Text's replace takes two arguments, and pandas' is given a name or a mapping."""
    return (
        isinstance(call.func, ast.Attribute)
        and call.func.attr in ("replace", "rename")
        and (len(call.args), len(call.keywords)) == (1, 0)
        and not isinstance(call.args[0], ast.Constant | ast.Dict | ast.DictComp)
    )


@pytest.mark.parametrize(
    "source",
    [
        "draft.replace(folder / name)",
        "Path(copy).rename(kept)",
        "os.replace(draft, target)",
        "from tempfile import TemporaryDirectory",
        "tempfile.mkdtemp()",
        "from numba import njit",
    ],
)
def test_an_unsafe_use_is_seen(source):
    assert len(list(unsafe_uses(source))) == 1


def test_renames_scratch_folders_and_kernels_go_through_runtime():
    found = {
        path.relative_to(root).as_posix(): uses
        for root in (PACKAGE_DIR, CHECKOUT / "models")
        for path in root.rglob("*.py")
        if (uses := list(unsafe_uses(path.read_text("utf-8"))))
    }
    assert found == ALLOWED, "use replace_patiently, scratch_folder, or njit of runtime.compiling"


def test_a_kernel_uses_nothing_of_ours_that_its_cache_does_not_watch():
    for path in PACKAGE_DIR.glob("*/jit/*.py"):
        watched = (f"salmonrun.{path.parents[1].name}.jit", *COMPILER)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("salmonrun"):
                assert node.module.startswith(watched), path

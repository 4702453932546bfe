"""The checks and cautions of the Python code.

A name starts as the `check_name` of a record such as `Finding`, or the `code` of a `CodedCaution`.
Where that is a function's parameter, the function's callers give the name in turn.
"""

import ast
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

from salmonrun.report.checks.raised import Raised, UnreadableName

Definition = ast.FunctionDef | ast.ClassDef
Texts = list[str | None]  # what an expression may be, with None for what cannot be told

_NAMES = ("check_name", "code")
_LEVELS = ("severity", "effect")
# These only group by name what was raised elsewhere.
_RELAYS = ("inputs/expectations.py", "verdicts/bearings.py")


class _Call(NamedTuple):
    node: ast.Call
    function: ast.FunctionDef | None
    module: ast.Module
    place: str


def raised_in_python(root: Path, folders: Sequence[Path]) -> Iterator[Raised]:
    calls: dict[str, list[_Call]] = {}
    records = []
    for file in sorted(file for folder in folders for file in folder.rglob("*.py")):
        module = ast.parse(file.read_text("utf-8"))
        for node, function in _nodes(module, None):
            if isinstance(node, ast.Call):
                place = f"{file.relative_to(root).as_posix()}:{node.lineno}"
                name = str(getattr(node.func, "id", None) or getattr(node.func, "attr", ""))
                calls.setdefault(name, []).append(_Call(node, function, module, place))
            elif isinstance(node, ast.ClassDef) and (
                node.name == "CodedCaution" or "check_name" in _parameters(node)
            ):
                records.append((node, module))
    for call in calls.get("replace", []) + calls.get("_replace", []) + calls.get("dict", []):
        given = {keyword.arg or "": keyword.value for keyword in call.node.keywords}
        if "check_name" in given:
            for name, value, place in _trace(
                (given["check_name"], given.get("severity")), call, calls
            ):
                yield Raised(name, False, value, place)
    for record, module in records:
        fields = _parameters(record)
        key = next(name for name in _NAMES if name in fields)
        level = next((name for name in _LEVELS if name in fields), None)
        for call, given in _calls_of(record, module, calls):
            # A record with no severity is a fault, which is an error.
            pair = given.get(key), given.get(level) if level else ast.Constant("error")
            for name, value, place in _trace(pair, call, calls):
                yield Raised(name, key == "code", value, place)


def _trace(
    pair: tuple[ast.expr | None, ast.expr | None], call: _Call, calls: Mapping[str, list[_Call]]
) -> Iterator[tuple[str, str | None, str]]:
    """Each name, level and place that a call's pair of name and level can come to."""
    name, level = pair
    function = call.function
    used = {node.id for node in ast.walk(name) if isinstance(node, ast.Name)} if name else set()
    if function and used & set(_parameters(function)) and not _is_passed_on(name):
        for caller, given in _calls_of(function, call.module, calls):
            yield from _trace((_put(name, given), _put(level, given)), caller, calls)
        return
    for text, value in product(_texts(name, call), _texts(level, call) or [None]):
        if text is not None:
            yield text, value, call.place
        elif not call.place.partition(":")[0].endswith(_RELAYS):
            raise UnreadableName(call.place)


def _calls_of(
    callee: Definition, module: ast.Module, calls: Mapping[str, list[_Call]]
) -> Iterator[tuple[_Call, dict[str, ast.expr]]]:
    """Its calls with their arguments, less those that copy a record, as `Finding(*row)` does."""
    names = _parameters(callee)
    defaults, required = {}, 1
    if isinstance(callee, ast.FunctionDef):
        required = len(names) - len(callee.args.defaults)
        defaults = dict(zip(names[required:], callee.args.defaults, strict=True))
    for call in calls.get(callee.name, []):
        arguments = call.node.args
        stars = (i for i, argument in enumerate(arguments) if isinstance(argument, ast.Starred))
        given = dict(zip(names, arguments[: next(stars, None)], strict=False))
        given |= {keyword.arg: keyword.value for keyword in call.node.keywords if keyword.arg}
        is_method = callee not in module.body
        is_namesake = call.module is not module and not is_method and _defines(call.module, callee)
        if len(given) >= required and not is_namesake:
            yield call, defaults | given


def _texts(node: ast.expr | None, call: _Call) -> Texts:
    match node:
        case _ if _is_passed_on(node):
            return []
        case ast.Constant(value=str(text)):
            return [text]
        case ast.IfExp(body=first, orelse=second):
            return _texts(first, call) + _texts(second, call)
        case ast.FormattedValue(value=value):
            return _texts(value, call)
        case ast.JoinedStr(values=parts):
            choices = product(*(_texts(part, call) or [None] for part in parts))
            return [None if None in each else "".join(map(str, each)) for each in choices]
        case ast.Name(id=name):
            own = list(_assigned(name, ast.walk(call.function))) if call.function else []
            values = own or list(_assigned(name, call.module.body)) or [None]
            return [text for value in values for text in _texts(value, call)]
    return [None]


def _assigned(name: str, code: Iterable[ast.AST]) -> Iterator[ast.expr | None]:
    """What the code assigns to a variable, also in a loop over a written sequence."""
    for node in code:
        match node:
            case ast.Assign(targets=[target], value=value) | ast.AnnAssign(target, _, value):
                yield from _unpacked(name, target, value)
            case ast.For(target, sequence) | ast.comprehension(target, sequence):
                for item in getattr(sequence, "elts", [None]):
                    yield from _unpacked(name, target, item)


def _unpacked(name: str, target: ast.expr, value: ast.expr | None) -> Iterator[ast.expr | None]:
    if isinstance(target, ast.Name) and target.id == name:
        yield value
    elif isinstance(target, ast.Tuple):
        items = getattr(value, "elts", [None] * len(target.elts))
        for part, item in zip(target.elts, items, strict=False):
            yield from _unpacked(name, part, item)


def _put(node: ast.expr | None, given: Mapping[str, ast.expr]) -> ast.expr | None:
    """The expression with a caller's arguments in place of the parameters."""
    match node:
        case ast.Name(id=name):
            return given.get(name)
        case ast.IfExp(test, first, second):
            return ast.IfExp(test, _put(first, given) or test, _put(second, given) or test)
        case ast.JoinedStr(values=parts):
            return ast.JoinedStr([_put(part, given) or ast.Constant(None) for part in parts])
        case ast.FormattedValue(value=value):
            return _put(value, given)
    return node


def _is_passed_on(node: ast.expr | None) -> bool:
    return isinstance(node, ast.Attribute) and node.attr in _NAMES


def _parameters(node: Definition) -> list[str]:
    if isinstance(node, ast.ClassDef):
        return [ast.unparse(item.target) for item in node.body if isinstance(item, ast.AnnAssign)]
    return [argument.arg for argument in node.args.args if argument.arg not in ("self", "cls")]


def _defines(module: ast.Module, callee: Definition) -> bool:
    return any(isinstance(node, Definition) and node.name == callee.name for node in module.body)


def _nodes(
    node: ast.AST, function: ast.FunctionDef | None
) -> Iterator[tuple[ast.AST, ast.FunctionDef | None]]:
    """Every node, with the function that it stands in."""
    for child in ast.iter_child_nodes(node):
        yield child, function
        yield from _nodes(child, child if isinstance(child, ast.FunctionDef) else function)

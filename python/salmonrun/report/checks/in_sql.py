"""The checks and cautions of the SQL models: their calls of `finding` and `caution`."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from jinja2 import Environment, nodes

from salmonrun.report.checks.raised import Raised, UnreadableName

Scope = Mapping[str, nodes.Node | None]

# The arguments that give the name and the level.
_ROOTS = {"finding": ("check_name", "severity"), "caution": ("code", "effect")}
_MACRO = re.compile(r"{%-?\s*macro .*?endmacro\s*-?%}", re.DOTALL)
# A doubt that is no finding, which the verdicts turn into a caution.
_DOUBT = re.compile(r"'(\w+)'\)? as check_name")


def raised_in_sql(project: Path) -> Iterator[Raised]:
    parse = Environment(extensions=["jinja2.ext.do"]).parse
    files = sorted((project / "macros").rglob("*.sql"))
    texts = (text for file in files for text in _MACRO.findall(file.read_text("utf-8")))
    macros = {macro.name: macro for text in texts for macro in parse(text).find_all(nodes.Macro)}
    for file in sorted((project / "models").rglob("*.sql")):
        text, place = file.read_text("utf-8"), file.relative_to(project).as_posix()
        model = parse(text)
        own = {macro.name: macro for macro in model.find_all(nodes.Macro)}
        yield from _walk(model, {}, macros | own, place)
        yield from (Raised(name, True, None, place) for name in _DOUBT.findall(text))


def _walk(
    node: nodes.Node, scope: Scope, macros: Mapping[str, nodes.Macro], place: str
) -> Iterator[Raised]:
    """Follow every branch, each turn of a loop over a written list, and each macro."""
    if isinstance(node, nodes.Macro):
        return
    if isinstance(node, nodes.For) and isinstance(node.iter, nodes.List | nodes.Tuple):
        for item in node.iter.items:
            turn = {**scope, **_unpacked(node.target, item)}
            for child in node.body:
                yield from _walk(child, turn, macros, place)
        return
    for child in node.iter_child_nodes():
        yield from _walk(child, scope, macros, place)
    if not (isinstance(node, nodes.Call) and isinstance(node.node, nodes.Name)):
        return
    if (macro := macros.get(node.node.name)) is None:
        return
    given: dict[str, nodes.Node] = {a.name: v for a, v in zip(macro.args, node.args, strict=False)}
    given |= {keyword.key: keyword.value for keyword in node.kwargs}
    arguments = {name: _constant(value, scope) for name, value in given.items()}
    if macro.name in _ROOTS:
        name, level = (getattr(arguments[key], "value", None) for key in _ROOTS[macro.name])
        if name is None:
            raise UnreadableName(f"{place}:{node.lineno}")
        yield Raised(name, macro.name == "caution", level, f"{place}:{node.lineno}")
    else:
        others = {name: other for name, other in macros.items() if other is not macro}
        for child in macro.body:
            yield from _walk(child, arguments, others, place)


def _unpacked(target: nodes.Node, item: nodes.Node) -> Scope:
    if isinstance(target, nodes.Name):
        return {target.name: item}
    pairs = zip(target.iter_child_nodes(), item.iter_child_nodes(), strict=False)
    return {name: value for pair in pairs for name, value in _unpacked(*pair).items()}


def _constant(node: nodes.Node, scope: Scope) -> nodes.Const | None:
    value = scope.get(node.name) if isinstance(node, nodes.Name) else node
    return value if isinstance(value, nodes.Const) else None

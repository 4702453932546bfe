"""Work of dbt's that a build has no use for, and that dbt has no setting to turn off.

Together it is a third of a small build. These are private parts of dbt, hence the caps on its
version. Plain dbt takes none of these shortcuts, and a test holds its results equal to a build's.
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from dbt.adapters.duckdb.environments.local import LocalEnvironment
from dbt.compilation import Linker
from dbt.contracts.graph.nodes import ParsedNode
from dbt.parser.schema_generic_tests import SchemaGenericTestParser
from dbt.parser.unit_tests import UnitTestParser
from dbt.plugins.manager import PluginManager
from dbt_common.behavior_flags import BehaviorFlagRendered
from dbt_common.dataclass_schema import dbtClassMixin
from dbt_common.events.base_types import DebugLevel
from dbt_common.events.event_manager import EventManager

from salmonrun.runtime.deferring import replaced

_ALWAYS = (
    (BehaviorFlagRendered, "_default_source"),  # reads the source of the whole call stack
    (ParsedNode, "write_node"),  # saves two copies of each model, under paths long for Windows
    (LocalEnvironment, "checkpoint"),  # rewrites the file after each command
    (Linker, "get_graph_summary"),  # for a file of diagnostics
)
# The analyst's project needs its warnings and its checks.
_FOR_OUR_PROJECT = (
    (DebugLevel, "__init__"),  # words a line for the log, which is off
    (EventManager, "fire_event"),
    (dbtClassMixin, "validate"),  # checks our YAML again
    (Linker, "find_cycles"),
    (PluginManager, "get_prefixed_modules"),  # lists every installed package
    # These tests check our SQL and not the user's data, so plain dbt alone runs them.
    (SchemaGenericTestParser, "parse_tests"),
    (SchemaGenericTestParser, "parse_versioned_tests"),
    (UnitTestParser, "parse"),
)
_RESULTS: dict[str, Any] = {"get_prefixed_modules": {}}


@contextmanager
def shortcuts(is_our_project: bool) -> Iterator[None]:
    with ExitStack() as stack:
        for owner, name in (*_ALWAYS, *(_FOR_OUR_PROJECT if is_our_project else ())):
            stack.enter_context(replaced(owner, name, _giving(_RESULTS.get(name))))
        yield


def _giving(result: Any) -> Any:
    return staticmethod(lambda *_, **__: result)

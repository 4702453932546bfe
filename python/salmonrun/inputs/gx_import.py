"""Imports Great Expectations in under half of the usual time."""

import copy
import gc
from functools import cache
from typing import Any

from salmonrun.runtime.deferring import deferred_imports, replaced

_UNUSED_BY_OUR_SUITES = ("scipy.stats", "altair", "requests", "jsonschema", "mistune")


@cache
def great_expectations() -> Any:
    from pydantic.v1.fields import ModelField

    # The import makes a million lasting objects, which the collector would go over many times.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        with (
            deferred_imports(*_UNUSED_BY_OUR_SUITES),
            replaced(ModelField, "__deepcopy__", _inherited_field),
        ):
            import great_expectations as gx
    finally:
        if was_collecting:
            gc.enable()
    return gx


def _inherited_field(field: Any, memo: dict[int, Any]) -> Any:
    """pydantic copies each field for each subclass. Its types, which never change, need no copy."""
    own = copy.copy(field)
    own.field_info = copy.copy(field.field_info)
    own.field_info.extra = dict(field.field_info.extra)
    own.class_validators = dict(field.class_validators)
    for name in ("sub_fields", "sub_fields_mapping", "key_field"):
        setattr(own, name, copy.deepcopy(getattr(field, name), memo))
    return own

"""Edits that touch more than one key, because references must follow."""

import re
import tomllib
from contextlib import suppress
from dataclasses import replace
from typing import Any

from octs.common.errors import OctsError
from octs.model.lines import with_key_renamed
from octs.model.model import Model
from octs.model.parameters import check_parameter_name
from octs.model.references import Reference, check_node_name, rewired
from octs.model.schema.tables import NODES

# Keys whose text is never an expression.
_WORDS = {"kind", "file", "site", "dofs", "material", "along", "period", "quality", "method"}
_WORDS |= {"stroke_method", "between", "joint"}


def layout_key(section: str, name: str) -> str:
    """A node's key in [layout]. A table that is one node, such as the resource, is its own."""
    return f"{section}.{name}" if section in NODES else section


def free_name(model: Model, section: str, wish: str) -> str:
    """`wish`, or the first of wish2, wish3… that the section does not have."""
    taken, stem, number = model.get([section], {}), wish.rstrip("0123456789") or wish, 1
    while wish in taken:
        wish = f"{stem}{(number := number + 1)}"
    return wish


def remove_node(model: Model, section: str, name: str) -> Model:
    """Without the node; wires that led to it are left loose."""
    data = model.without([section, name]).without(["layout", layout_key(section, name)]).data
    _rewire(data, section, name, "")
    if not data.get(section):
        data.pop(section, None)
    return model.with_data(data)


def rename_node(model: Model, section: str, old: str, new: str) -> Model:
    check_node_name(section, new)
    data = model.data
    _rewire(data, section, old, new)
    if "layout" in data:
        data["layout"] = _renamed(
            data["layout"], layout_key(section, old), layout_key(section, new)
        )
    return _with_renamed(model, data, section, old, new)


def rename_parameter(model: Model, old: str, new: str) -> Model:
    check_parameter_name(new)
    word = re.compile(rf"(?<![\w.]){re.escape(old)}(?!\w|\s*\()")

    def in_index(_: str, reference: Reference) -> Reference:
        return replace(reference, index=reference.index and word.sub(new, reference.index))

    def follow(value: Any, words: set[str]) -> Any:
        if isinstance(value, dict):
            return {k: v if k in words else follow(v, _WORDS) for k, v in value.items()}
        if isinstance(value, list):
            return [follow(entry, _WORDS) for entry in value]
        return word.sub(new, value) if isinstance(value, str) else value

    data = model.data
    data |= {
        key: follow(data[key], set() if key in ("parameters", *NODES) else _WORDS)
        for key in data
        if isinstance(data[key], dict) and key != "layout"
    }
    for section in data.keys() & NODES:
        data[section] = {name: rewired(table, in_index) for name, table in data[section].items()}
    return _with_renamed(model, data, "parameters", old, new)


def _rewire(data: dict[str, Any], section: str, old: str, new: str) -> None:
    def follow(target: str, reference: Reference) -> Reference:
        if (target, reference.name) != (section, old):
            return reference
        return replace(reference, name=new) if new else Reference("")

    for tables in (data.get(other, {}) for other in NODES):
        for name, table in tables.items():
            tables[name] = table = rewired(table, follow)
            if isinstance(table.get("terms"), dict):
                table["terms"].pop("", None)
            if table.get("joint") == "":
                del table["joint"]


def _renamed(table: dict[str, Any], old: str, new: str) -> dict[str, Any]:
    return {new if key == old else key: value for key, value in table.items()}


def _with_renamed(model: Model, data: dict[str, Any], section: str, old: str, new: str) -> Model:
    if new != old and new in data[section]:
        raise OctsError(f"the name '{new}' is taken", key=(section, old))
    data[section] = _renamed(data[section], old, new)
    source = with_key_renamed(model.source, (section, old), new)
    with suppress(tomllib.TOMLDecodeError):  # the source may still have a deleted node of that name
        tomllib.loads(source)
        model = replace(model, source=source)
    return model.with_data(data)

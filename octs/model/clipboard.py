"""Copying nodes as the text of a small model file, which any window or text editor can take."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from octs.model import arrangement
from octs.model.edits import free_name, layout_key
from octs.model.expressions import names_in
from octs.model.model import Model, path_from
from octs.model.nodes import RESOURCE, NodeId
from octs.model.references import Reference, references, rewired
from octs.model.schema.node import GROUND
from octs.model.schema.tables import FORMAT, NODES


def copied(model: Model, nodes: Collection[NodeId]) -> str:
    """The nodes, their places, and the parameters that they use."""
    part, places = Model.parse(f"format = {FORMAT}\n"), arrangement.places(model)
    chosen = [node for node in places if node in nodes and model.get(node.key) is not None]
    known, used = model.get(["parameters"], {}), set[str]()
    wanted = {name for node in chosen for name in _names(model.get(node.key))}
    while new := (wanted & known.keys()) - used:
        used |= new
        wanted = {name for parameter in new for name in _names(known[parameter])}
    for name in (name for name in known if name in used):
        part = part.with_value(["parameters", name], known[name])
    for node in chosen:
        part = part.with_value(node.key, model.get(node.key))
    for key, path in replace(part, directory=model.directory).files().items():
        part = part.with_value(key, path.as_posix())
    return part.with_value(["layout"], {layout_key(*node): places[node] for node in chosen}).text()


def pasted(
    model: Model, text: str, at: arrangement.Place | None = None
) -> tuple[Model, list[NodeId]]:
    """With the nodes in `text` added, their top left corner at `at` or just off their old one.

    Wires among them follow the new names. A wire to any other node stays if the model has one of
    that name, and so does a parameter. Raises OctsError if the text is not a model.
    """
    part = Model.parse(text if "format" in text else f"format = {FORMAT}\n{text}")
    for key, path in part.files().items():
        part = part.with_value(key, path_from(model.directory, path))
    before, old_places = arrangement.places(model), arrangement.places(part)
    for name, parameter in part.get(["parameters"], {}).items():
        if model.get(["parameters", name]) is None:
            model = model.with_value(["parameters", name], parameter)

    new: dict[NodeId, NodeId] = {}
    for section in NODES:
        for name in part.get([section], {}):
            new[NodeId(section, name)] = node = NodeId(section, free_name(model, section, name))
            model = model.with_value(node.key, {})

    def follow(section: str, reference: Reference) -> Reference:
        target = NodeId(section, reference.name)
        if target in new:
            return replace(reference, name=new[target].name)
        return reference if target in before or reference.name == GROUND else Reference("")

    for old, node in new.items():
        model = model.with_value(node.key, rewired(part.get(old.key), follow))
    if RESOURCE in old_places:
        model = model.with_value(RESOURCE.key, part.get(RESOURCE.key))
        new[RESOURCE] = RESOURCE
    if not new:
        return model, []
    left, top = (min(old_places[old][axis] for old in new) for axis in (0, 1))
    x, y = at or (left + 30, top + 30)
    moved = {
        node: (old_places[old][0] - left + x, old_places[old][1] - top + y)
        for old, node in new.items()
    }
    return arrangement.with_places(model, moved | before), list(new.values())


def _names(value: Any) -> Iterator[str]:
    """Every word in a table that could be a parameter."""
    if isinstance(value, dict):
        yield from _names([*value.values(), *(wire.index for _, wire in references(value))])
    elif isinstance(value, list):
        for entry in value:
            yield from _names(entry)
    elif isinstance(value, str):
        with suppress(ValueError):
            yield from names_in(value)

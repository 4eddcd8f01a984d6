"""The wires: references from one node to another, as they are written in the file."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from octs.common.errors import OctsError
from octs.model.schema.node import GROUND

_REFERENCE = re.compile(r"([^.\[\]]*)(?:\[([^\[\]]*)\])?(?:\.(.*))?", re.DOTALL)


@dataclass(frozen=True)
class Reference:
    """`name[index].mode`, where the index (of a repeated node) and the mode are optional."""

    name: str
    index: str | None = None
    mode: str | None = None

    @staticmethod
    def parse(text: str) -> "Reference":
        match = _REFERENCE.fullmatch(text)
        return Reference(*match.groups()) if match else Reference(text)

    @property
    def node(self) -> str:
        """The name of the node, or of one copy of it."""
        return self.name if self.index is None else f"{self.name}[{self.index}]"

    def __str__(self) -> str:
        return self.node if self.mode is None else f"{self.node}.{self.mode}"


def check_node_name(section: str, name: str) -> None:
    if not name.strip() or not name.isprintable() or re.search(r"[.\[\]]", name):
        cause = "a name can't be empty, or have full stops or square brackets"
        raise OctsError(cause, key=(section, name))
    if name == GROUND:
        raise OctsError(f"'{GROUND}' is the fixed reference, not a name", key=(section, name))


def rewired(table: dict[str, Any], change: Callable[[str, Reference], Reference]) -> dict[str, Any]:
    """A node's table with `change(section referred to, reference)` applied to each wire."""

    def apply(section: str, text: Any) -> Any:
        return str(change(section, Reference.parse(text))) if isinstance(text, str) else text

    table = dict(table)
    if isinstance(table.get("between"), list):
        table["between"] = [apply("bodies", end) for end in table["between"]]
    if isinstance(table.get("terms"), dict):
        table["terms"] = {apply("bodies", dof): weight for dof, weight in table["terms"].items()}
    if "joint" in table:
        table["joint"] = apply("constraints", table["joint"])
    return table


def references(table: dict[str, Any]) -> list[tuple[str, Reference]]:
    """(section referred to, reference) for each of a node's wires."""
    found: list[tuple[str, Reference]] = []

    def note(section: str, reference: Reference) -> Reference:
        found.append((section, reference))
        return reference

    rewired(table, note)
    return found

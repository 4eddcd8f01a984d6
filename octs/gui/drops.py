"""What becomes of a file that is dropped on the window."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData

from octs.gui.tools.catalogue import COMMANDS
from octs.model.model import path_from
from octs.model.templates import add_node, templates

if TYPE_CHECKING:
    from octs.gui.window import Window

_MODELS, _MESHES = (".toml", ".octs"), (".stl", ".obj", ".gdf", ".mar", ".dat")


def dropped_file(mime: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in mime.urls() if url.isLocalFile()), None)


def take_file(window: "Window", path: Path) -> None:
    from octs.formats.coefficients.read import is_coefficient_file

    name = path.name.lower()
    if name.endswith(_MODELS):
        window.document.open(path)
    elif command := next((each for each in COMMANDS if name.endswith(each.suffixes)), None):
        window.run(command, path)
    elif name.endswith(_MESHES):
        _add_body(window, path, "shape")
    elif is_coefficient_file(path):
        _add_body(window, path, "coefficients")
    else:
        window.session.tell(f"{path.name} is not a model, a wave climate, a mesh or coefficients")


def _add_body(window: "Window", path: Path, key: str) -> None:
    """From the template whose `key` names a file."""
    model = window.session.model
    template = next(each for each in templates() if "file" in each.table.get(key, ()))
    source = template.table[key] | {"file": path_from(model.directory, path)}
    model, node = add_node(model, replace(template, table=template.table | {key: source}))
    window.session.edit(model, f"Add {node.name}")
    window.inspect([node])

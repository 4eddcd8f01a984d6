"""Line icons from resources/icons, drawn in the theme's colours at the screen's resolution."""

from functools import cache

from PySide6.QtCore import QByteArray, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from octs.common.files import shipped
from octs.gui.theme import theme


def icon_path(name: str) -> str:
    return shipped("resources", "icons", f"{name}.svg").as_posix()


@cache
def _drawings() -> dict[str, str]:
    folder = shipped("resources", "icons")
    return {path.stem: path.read_text(encoding="utf-8") for path in folder.glob("*.svg")}


def first_known(*names: str) -> str:
    """The first of `names` that has an icon, so that a new shape needs none of its own."""
    return next((name for name in names if name in _drawings()), "settings")


@cache
def _renderer(name: str, colour: str) -> QSvgRenderer:
    return QSvgRenderer(QByteArray(_drawings()[name].replace("currentColor", colour).encode()))


def paint_icon(painter: QPainter, name: str, colour: str, box: QRectF) -> None:
    _renderer(name, colour).render(painter, box)


def icon(name: str, section: str | None = None) -> QIcon:
    """In the colour of `section`'s nodes, or of text. It follows the theme by itself."""
    return QIcon(_Engine(name, section))


class _Engine(QIconEngine):
    def __init__(self, name: str, section: str | None) -> None:
        super().__init__()
        self._name, self._section = name, section

    def clone(self) -> QIconEngine:
        return _Engine(self._name, self._section)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        colours = theme.colours
        colour = colours.text if self._section is None else colours.of_section(self._section)
        painter.save()
        painter.setOpacity(0.3 if mode == QIcon.Mode.Disabled else 1.0)
        paint_icon(painter, self._name, colour, QRectF(rect))
        painter.restore()

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        if not size.isEmpty():
            with QPainter(pixmap) as painter:
                self.paint(painter, pixmap.rect(), mode, state)
        return pixmap

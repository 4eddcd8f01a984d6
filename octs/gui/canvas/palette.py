"""Choosing a node to add: from the palette beside the canvas, or by searching on it."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QEvent, QMimeData, QObject, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QFrame, QLineEdit, QListWidget, QListWidgetItem, QWidget

from octs.gui.icons import first_known, icon
from octs.gui.widgets import column, named, tip, with_role
from octs.model.graph import graph_node
from octs.model.nodes import NodeId
from octs.model.templates import Template, templates

_MIME = "application/x-octs-template"
_GROUPS = {"ptos": "Power", "couplings": "Power", "bodies": "Bodies", "constraints": "Joints"}


def dragged_template(mime: QMimeData) -> Template | None:
    title = bytes(mime.data(_MIME).data()).decode(errors="replace")
    return next((template for template in templates() if template.title == title), None)


def template_icon(template: Template) -> str:
    kind = graph_node(NodeId(template.section, ""), template.table).kind
    return "submerged" if template.submerged else first_known(kind, template.section)


class Chooser(QWidget):
    """A search field over a list. The arrow keys and Enter work while typing."""

    chosen = Signal(object)

    def __init__(self, offered: Sequence[Template], prompt: str) -> None:
        super().__init__()
        self._offered = {template.title: template for template in offered}
        self.field = named(QLineEdit(placeholderText=prompt), prompt)
        self.list = with_role(_DraggableList(), "menu")
        self.setLayout(column(self.field, self.list, margin=6))
        self.setFocusProxy(self.field)
        self.field.installEventFilter(self)
        self.field.textChanged.connect(self._fill)
        self.list.itemClicked.connect(self._choose)
        self._fill("")

    def _fill(self, text: str) -> None:
        self.list.clear()
        words, group = text.lower().split(), ""
        for template in _matching(self._offered.values(), words):
            if not words and group != (group := _GROUPS.get(template.section, "Other")):
                heading = QListWidgetItem(group, self.list)
                heading.setFlags(Qt.ItemFlag.NoItemFlags)
            picture = icon(template_icon(template), template.section)
            QListWidgetItem(picture, template.title, self.list).setToolTip(tip(template.help))
        if words:
            self.list.setCurrentRow(0)

    def _choose(self, item: QListWidgetItem | None) -> None:
        if item is not None and item.flags() & Qt.ItemFlag.ItemIsEnabled:
            template = self._offered[item.text()]
            self.list.setCurrentRow(-1)
            self.field.clear()
            self.chosen.emit(template)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
                QApplication.sendEvent(self.list, event)
                return True
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                self._choose(self.list.currentItem())
                return True
        return False

    def sizeHint(self) -> QSize:
        return QSize(self.list.sizeHintForColumn(0) + 30, 300)


def _matching(offered: Iterable[Template], words: list[str]) -> list[Template]:
    """Those that have every word, the ones with it in their title first."""

    def rank(template: Template) -> tuple[bool, bool]:
        title = template.title.lower()
        return not title.startswith(" ".join(words)), not all(word in title for word in words)

    def has_words(template: Template) -> bool:
        text = f"{template.title} {template.name} {template.section} {template.help}".lower()
        return all(word in text for word in words)

    return sorted(filter(has_words, offered), key=rank)


class _DraggableList(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setDragEnabled(True)
        self.setIconSize(QSize(16, 16))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)

    def mimeData(self, items: Sequence[QListWidgetItem]) -> QMimeData:
        mime = QMimeData()
        mime.setData(_MIME, items[0].text().encode())
        return mime


class Search(QFrame):
    def __init__(
        self, parent: QWidget, offered: Sequence[Template], add: Callable[[Template], None]
    ) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.chooser = Chooser(offered, "Add a node…")
        self.chooser.list.setDragEnabled(False)
        self.chooser.list.setCurrentRow(1)
        self.chooser.chosen.connect(self.close)
        self.chooser.chosen.connect(add)
        with_role(self, "popup").setLayout(column(self.chooser))
        rows = self.chooser.list.count() * self.chooser.list.sizeHintForRow(1)
        self.resize(220, min(rows + 52, 400))

    def popup(self, at: QPoint) -> None:
        screen = (QApplication.screenAt(at) or self.screen()).availableGeometry()
        x = max(screen.left(), min(at.x(), screen.right() - self.width()))
        self.move(x, max(screen.top(), min(at.y(), screen.bottom() - self.height())))
        self.show()
        self.chooser.setFocus()

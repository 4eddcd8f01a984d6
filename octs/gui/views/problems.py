"""The list of problems: what stops a solve, or else the reasons to doubt its result."""

from typing import NamedTuple

from PySide6.QtCore import QItemSelectionModel, QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from octs.gui.canvas.faces import fault_text
from octs.gui.session import Session
from octs.gui.theme import theme
from octs.gui.views.labels import alert_icon
from octs.gui.views.standing import standing, why_empty
from octs.gui.widgets import column, label, with_role
from octs.model.nodes import NodeId, node_of


class Problem(NamedTuple):
    """`kind` is "error" or "warning"; `place` is the node's name, or its copy's."""

    kind: str
    node: NodeId | None
    place: str
    text: str


def problems(session: Session) -> list[Problem]:
    found = []
    for fault in session.faults:
        node = node_of(fault)
        text = fault_text(fault, len(node.key) if node else 0)
        found.append(Problem("error", node, node.name if node else "", text))
    if session.result and not found:
        for notice in session.result.warnings:
            found.append(Problem("warning", node_of(notice), notice.node or "", notice.message))
    return list(dict.fromkeys(found))


class ProblemList(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.problems: list[Problem] = []
        self.list = with_role(QListWidget(), "menu")
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.itemClicked.connect(self._chosen)
        self.list.itemActivated.connect(self._chosen)
        self.message = label(role="muted", wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(column(self.message, self.list, margin=6))
        session.state_changed.connect(self._refresh)
        session.analysis_changed.connect(self._refresh)
        session.selection_changed.connect(self._follow_selection)
        theme.changed.connect(self._fill)
        self._refresh()

    def minimumSizeHint(self) -> QSize:
        return QSize(160, 90)

    def _refresh(self) -> None:
        session, found = self._session, problems(self._session)
        now = standing(session)
        if session.faults:
            message = ""
        elif now.faded:
            message = f"{now.word}. {now.help}"
        else:
            message = "" if found else "No problems." if session.result else why_empty(session)
        self.message.setText(message)
        self.message.setVisible(bool(message))
        self.list.setVisible(bool(found))
        if found != self.problems:
            self.problems = found
            self._fill()

    def _fill(self) -> None:
        self.list.clear()
        icons = {kind: alert_icon(kind) for kind in ("error", "warning")}
        for problem in self.problems:
            text = f"{problem.place}: {problem.text}" if problem.place else problem.text
            self.list.addItem(QListWidgetItem(icons[problem.kind], text))
        self._follow_selection()

    def _follow_selection(self) -> None:
        flag = QItemSelectionModel.SelectionFlag
        for row, problem in enumerate(self.problems):
            chosen = problem.node in self._session.selection
            index = self.list.model().index(row, 0)
            self.list.selectionModel().select(index, flag.Select if chosen else flag.Deselect)

    def _chosen(self, item: QListWidgetItem) -> None:
        if node := self.problems[self.list.row(item)].node:
            self._session.select([node], reveal=True)

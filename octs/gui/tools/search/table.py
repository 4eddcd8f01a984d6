"""A table of plain text, to read and to pick rows from."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from octs.gui.widgets import tip


class Table(QTableWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setMinimumSectionSize(14 * self.fontMetrics().averageCharWidth())

    def fill(
        self, header: Sequence[str], rows: Sequence[Sequence[str]], words: Collection[int] = (0,)
    ) -> None:
        """The columns `words` are set to the left, and the last of them takes the spare room."""
        self.setColumnCount(len(header))
        self.setRowCount(len(rows))
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setSectionResizeMode(max(words), QHeaderView.ResizeMode.Stretch)
        for line, cells in enumerate([header, *rows], -1):
            for place, text in enumerate(cells):
                item = QTableWidgetItem(text)
                side = Qt.AlignmentFlag.AlignLeft if place in words else Qt.AlignmentFlag.AlignRight
                item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
                item.setToolTip(tip(text))
                if line < 0:
                    self.setHorizontalHeaderItem(place, item)
                else:
                    self.setItem(line, place, item)

"""HPQ, graded across the devices that the user enters."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFileDialog, QTableWidget, QTableWidgetItem, QWidget

from octs.formats.scores.quality import hpq_rows, why_missing
from octs.gui.session import Session
from octs.gui.tools.scores.overview import TABLES
from octs.gui.widgets import column, label, named, push_button, row, showing_errors
from octs.metrics.hpq import Entrant, grade
from octs.study.score_measured import measured

_ABOUT = (
    "HPQ multiplies ACE by six factors, each graded against the other devices here, so it needs "
    "two or more. Each cell has what was measured, and its multiplier. You grade the controller."
)
_GRADES = ("not graded", "1, most complex", "2", "3", "4", "5, simplest")


class QualityTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.entrants: list[Entrant] = []
        self.table = QTableWidget()
        self.table.setAlternatingRowColors(True)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectColumns)
        self.table.horizontalHeader().setDefaultSectionSize(
            24 * self.fontMetrics().averageCharWidth()
        )
        self.missing = label(role="warning", wrap=True)
        tested = "From its powers in the prize's sea states, then its bill of materials"
        buttons = row(
            push_button("Add a tested device…", self._ask_files, tested),
            push_button("Remove", self._remove, "Take the selected devices out"),
            None,
            spacing=6,
        )
        about = label(_ABOUT, "muted", wrap=True)
        self.setLayout(column(about, buttons, self.table, self.missing, spacing=8, margin=10))
        self._show()

    def add(self, entrant: Entrant) -> None:
        self.entrants.append(entrant)
        self._show()

    def add_tested(self, powers: Path, bill: Path | None) -> None:
        with showing_errors(self, "The device can't be added."):
            self.add(measured(powers, bill)[1])

    def _ask_files(self) -> None:
        ask = partial(QFileDialog.getOpenFileName, self, filter=TABLES)
        if powers := ask("Powers in the prize's sea states")[0]:
            bill = ask("Its bill of materials, or Cancel for none", str(Path(powers).parent))[0]
            self.add_tested(Path(powers), Path(bill) if bill else None)

    def _remove(self) -> None:
        chosen = {index.column() for index in self.table.selectedIndexes()}
        self.entrants = [entrant for n, entrant in enumerate(self.entrants) if n not in chosen]
        self._show()

    def _regrade(self, index: int, mark: int) -> None:
        self.entrants[index] = replace(self.entrants[index], control_grade=mark or None)
        self._show()

    def _show(self) -> None:
        qualities, table = grade(self.entrants), self.table
        rows = hpq_rows(qualities)
        table.clear()
        table.setRowCount(len(rows) + 1)
        table.setColumnCount(len(qualities))
        table.setHorizontalHeaderLabels([quality.name for quality in qualities])
        table.setVerticalHeaderLabels(["Your grade of its controller", *(r[0] for r in rows)])
        for index, entrant in enumerate(self.entrants):
            marks = named(QComboBox(), f"Controller of {entrant.name}")
            marks.addItems(_GRADES)
            marks.setCurrentIndex(entrant.control_grade or 0)
            marks.activated.connect(partial(self._regrade, index))
            table.setCellWidget(0, index, marks)
            for line, cells in enumerate(rows, 1):
                table.setItem(line, index, item := QTableWidgetItem(cells[index + 1]))
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.missing.setText("\n".join(why_missing(qualities)))

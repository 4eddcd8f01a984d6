"""The Scores page: the assumptions, and the scores that follow from them."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from octs.gui.inspector.context import Context
from octs.gui.inspector.form import Form
from octs.gui.inspector.panel import Panel
from octs.gui.session import Session
from octs.gui.tools.scores.overview import Overview
from octs.gui.tools.scores.quality import QualityTab
from octs.gui.widgets import label, row
from octs.model.forms import form_of
from octs.model.schema.tables import SETTINGS


class ScoresPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._context = Context(session)
        self.forms = [Form(self._context, form_of(SETTINGS[k]), (k,)) for k in ("energy", "costs")]
        panel = Panel()
        panel.setFixedWidth(panel.minimumWidth() + 10)
        about = label("For one device of a large farm. The defaults are RM3's.", "muted", wrap=True)
        energy, costs = self.forms
        panel.show_items(
            label("Energy", "heading"), energy, label("Costs", "heading"), about, costs
        )
        self.overview, self.quality = Overview(session), QualityTab(session)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(self.overview, "This model")
        self.tabs.addTab(self.quality, "HPQ across devices")
        self.setLayout(row(self.tabs, panel, spacing=0))
        for signal in (session.model_changed, session.state_changed):
            signal.connect(self._refresh)

    def _refresh(self) -> None:
        if self.isVisible():
            self._context.read()
            for form in self.forms:
                form.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

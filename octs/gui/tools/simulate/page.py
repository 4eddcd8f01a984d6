"""Run the model in the time domain, and play it back."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QStackedWidget, QTabWidget, QWidget

from octs.formats.series import write_series
from octs.gui.plots.plot import Plot
from octs.gui.session import Session
from octs.gui.tools.search.page import WorkPage
from octs.gui.tools.search.table import Table
from octs.gui.tools.simulate.calls import Playable
from octs.gui.tools.simulate.figures import curve_figure, matrix_figure
from octs.gui.tools.simulate.inputs import Inputs
from octs.gui.tools.simulate.player import Player
from octs.gui.widgets import column, label, push_button, row, sentence, showing_errors, tip
from octs.study.simulation import tables
from octs.study.simulation.curve import LatchingCurve
from octs.study.simulation.matrix import PowerMatrix

_HINT = (
    "End stops, force limits, Coulomb forces and latching are set on a PTO, and drag on a body, "
    "in the inspector."
)
_WARNINGS_SHOWN = 2


class SimulatePage(WorkPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Run")
        self.inputs, self.player, self.plot = Inputs(), Player(), Plot("simulation")
        self.headline, self.about = label(role="title"), label(role="muted", wrap=True)
        self.save_button = push_button("Save the series…", self._ask_file, "As CSV or HDF5")
        self.figures, self.spreads = Table("Figures"), Table("Motions and loads")
        self.doubts = label(role="warning", wrap=True)
        self._tabs, self._stack = QTabWidget(), QStackedWidget()
        for table in (self.figures, self.spreads):
            table.horizontalHeader().setMinimumSectionSize(40)
            self._tabs.addTab(table, table.accessibleName())
        self._stack.addWidget(self.plot)
        self._stack.addWidget(self.player.viewer)

        heading = row(column(self.headline, self.about, spacing=0), self.save_button)
        middle = row(self._stack, self._tabs, spacing=10)
        results = column(heading, middle, self.player, self.doubts, spacing=8, margin=12)
        for box, stretches in ((heading, (1,)), (middle, (1, 1)), (results, (0, 6, 5))):
            for index, stretch in enumerate(stretches):
                box.setStretch(index, stretch)
        self._middle = middle
        self.lay_out(results, self.inputs, label(_HINT, "muted", wrap=True))

    @property
    def found(self) -> Playable | PowerMatrix | LatchingCurve | None:
        return self.answer.found if self.answer else None

    def launch(self) -> None:
        function, arguments = self.inputs.call(self.session.model)
        self.begin(function, *arguments)

    def draw(self) -> None:
        found = self.found
        playable = found if isinstance(found, Playable) else None
        self.player.load(playable)
        self._stack.setCurrentIndex(1 if playable else 0)
        self._middle.setStretch(0, 1 if playable else 2)
        self._tabs.setTabVisible(1, bool(playable and playable.run.motions))
        shown: list[tuple[QWidget, object]] = [
            (self.player, playable),
            (self.save_button, playable),
        ]
        for widget, needs in (
            *shown,
            *((w, found) for w in (self.headline, self.about, self._tabs)),
        ):
            widget.setVisible(needs is not None)
        if found is None:
            self.plot.say("Running…" if self.job.running else "Choose the waves, and press Run.")
            self.doubts.hide()
            return
        about = self._present(found)
        warnings = (found.run if isinstance(found, Playable) else found).warnings
        outdated = self.outdated({})
        self.about.setText(about + ", from before the last edit of the model" * outdated)
        self.player.viewer.set_faded(outdated)
        for plot in (self.plot, *self.player.plots):
            plot.set_faded(outdated)
        texts = [f"{w.node}: {w.message}" if w.node else w.message for w in warnings]
        more = len(texts) - _WARNINGS_SHOWN
        rest = [f"Point here for {more} more."] if more > 0 else []
        self.doubts.setText("\n".join(texts[:_WARNINGS_SHOWN] + rest))
        self.doubts.setToolTip(tip(*texts))
        self.doubts.setVisible(bool(texts))

    def _present(self, found: Playable | PowerMatrix | LatchingCurve) -> str:
        """Fills the plot, the tables and the headline, and says what they are of."""
        if isinstance(found, LatchingCurve):
            self.plot.draw(curve_figure(found))
            self.figures.fill(tables.CURVE, list(tables.curve_rows(found)))
            self.headline.setText("Power against period")
            return f"In regular waves {found.height:g} m high"
        if isinstance(found, PowerMatrix):
            self.plot.draw(matrix_figure(found))
            rows, about = list(tables.annual(found)), "The annual mean over the model's resource"
        else:
            rows, about = list(tables.headline(found.run)), sentence(f"in {found.run.waves}")
            spreads = [(tables.title_of(name), *rest) for name, *rest in tables.spreads(found.run)]
            self.spreads.fill(tables.SPREADS, spreads)
        self.figures.fill(["", "Value", "Unit"], rows)
        self.headline.setText(f"{rows[0][1]} kW absorbed, and {rows[1][1]} kW by linear theory")
        return about

    def save(self, path: Path) -> None:
        if isinstance(found := self.found, Playable):
            with showing_errors(self, "The series were not saved."):
                write_series(path, found.run.series, found.run.units, found.run.to_dict())
                self.session.tell(f"Saved {path}")

    def _ask_file(self) -> None:
        kinds = "CSV (*.csv);;HDF5 (*.h5)"
        if name := QFileDialog.getSaveFileName(self, "Save the series", "series.csv", kinds)[0]:
            self.save(Path(name))

    def _cancelled(self) -> None:
        self._say("Stopped.")
        self.draw()

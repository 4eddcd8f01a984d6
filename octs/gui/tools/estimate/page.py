"""The rule of thumb, redrawn as its inputs move."""

import math

import numpy as np
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from octs.gui.inspector.panel import Panel
from octs.gui.plots.figures import Bars, Chart, Line
from octs.gui.plots.plot import Plot
from octs.gui.quantities import quantity
from octs.gui.session import Session
from octs.gui.tools.estimate.dial import Dial
from octs.gui.tools.estimate.sketch import Sketch
from octs.gui.widgets import column, label, named, push_button, row, showing_errors
from octs.metrics.estimate import CAPITAL_USD_PER_KW, FAMILIES, LABEL, LCOE_NOTE, Estimate, estimate
from octs.study.loading import open_model

# By the names of `estimate`'s arguments: a title, a unit, the range, the decimals and the start.
_DIALS = {
    "hs": ("Significant wave height", "m", 0.25, 10, 2, 2.5),
    "tp": ("Peak period", "s", 3, 20, 1, 9),
    "depth": ("Depth", "m", 5, 300, 0, 50),
    "width": ("Width of the device", "m", 1, 300, 0, 20),
    "ratio": ("Capture width ratio", "", 0.05, 1, 3, 0.4),
    "natural_period": ("Natural period", "s", 3, 20, 1, 9),
    "efficiency": ("Efficiency", "", 0.05, 1, 2, 0.7),
    "capital_per_kw": ("Capital cost", "$/kW", 500, 20_000, 0, CAPITAL_USD_PER_KW),
}
_OUTPUTS = ("Wave power", "Absorbed", "Electrical", "Annual energy", "LCOE")


class EstimatePage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.family = named(QComboBox(), "Family")
        for name, family in FAMILIES.items():
            self.family.addItem(family.title, name)
        self.dials = {name: Dial(*spec) for name, spec in _DIALS.items()}
        self.open_button = push_button("", self._open_concept, "The nearest concept", "primary")
        panel = Panel()
        panel.setFixedWidth(panel.minimumWidth() + 10)
        offer = label("For figures that you can defend, solve a model.", "muted", wrap=True)
        inputs = (label("Family", "heading"), self.family, *self.dials.values())
        panel.show_items(*inputs, offer, self.open_button, spacing=9)

        self.outputs = [(label(role="title"), label(role="muted")) for _ in _OUTPUTS]
        cards = [
            column(label(title, "heading"), *pair, spacing=0)
            for title, pair in zip(_OUTPUTS, self.outputs, strict=True)
        ]
        self.doubts = label(role="warning", wrap=True)
        self.output_plot, self.ratio_plot = Plot("estimate"), Plot("capture-width-ratios")
        self.sketch, plots = Sketch(), QGridLayout()
        plots.addWidget(self.output_plot, 0, 0, 2, 1)
        plots.addWidget(self.sketch, 0, 1)
        plots.addWidget(self.ratio_plot, 1, 1)
        for index in (0, 1):
            plots.setColumnStretch(index, 1)
            plots.setRowStretch(index, 1)
        caveat = row(label(LABEL, "warning"), label(LCOE_NOTE, "muted", wrap=True), spacing=8)
        caveat.setStretch(1, 1)
        results = column(caveat, row(*cards), plots, self.doubts, spacing=12, margin=12)
        results.setStretch(2, 1)
        self.setLayout(row(panel, results, spacing=0))

        self.family.currentIndexChanged.connect(self._choose_family)
        self.ratio_plot.picked.connect(lambda _, bar: self.family.setCurrentIndex(bar))
        for dial in self.dials.values():
            dial.changed.connect(self._show)
        self._choose_family()

    def _estimate(self, **changes: float) -> Estimate:
        values = {name: dial.value() for name, dial in self.dials.items()}
        return estimate(self.family.currentData(), **values | changes)

    def _choose_family(self) -> None:
        family = FAMILIES[self.family.currentData()]
        self.dials["ratio"].set_value(family.ratio)
        self.dials["natural_period"].set_value(family.natural_period)
        self.open_button.setText(f"Open {family.concept}")
        self._show()

    def _show(self) -> None:
        self.result = now = self._estimate()
        spectral = quantity(now.spectral_wave_power_w_per_m, "W/m")
        texts = (
            (quantity(now.wave_power_w_per_m, "W/m"), f"spectral: {spectral}"),
            (quantity(now.absorbed_power_w, "W"), f"{now.capture_width_ratio:.0%} of its width"),
            (quantity(now.electrical_power_w, "W"), f"period match {now.period_match:.0%}"),
            (quantity(now.annual_energy_mwh, "MWh"), "capacity factor 30%"),
            (quantity(now.lcoe_usd_per_mwh, "$/MWh"), "charged at 8% a year"),
        )
        for labels, pair in zip(self.outputs, texts, strict=True):
            for each, text in zip(labels, pair, strict=True):
                each.setText(text)
        self.doubts.setText(" ".join(warning.message for warning in now.warnings))
        self.output_plot.draw(self._against_hs())
        self.ratio_plot.draw(self._ratios())
        self.sketch.show_family(now.family, self.dials["hs"].value(), self.dials["tp"].value())

    def _against_hs(self) -> Chart:
        hs, family = self.dials["hs"].value(), FAMILIES[self.result.family]
        heights = np.linspace(0.01, max(5, math.ceil(1.2 * hs)), 40)

        def line(name: str, key: str, ratio: float, **style: object) -> Line:
            results = (self._estimate(hs=height, ratio=ratio) for height in heights)
            return Line(name, heights, [getattr(r, key) / 1e3 for r in results], **style)  # type: ignore[arg-type]

        own, usual = self.result.capture_width_ratio, {"style": "dashed", "colour": 0}
        lines = [
            line("Absorbed", "absorbed_power_w", own, colour=1),
            line("Electrical", "electrical_power_w", own, colour=0),
            line("The family's range", "electrical_power_w", family.highest_ratio, **usual),
            line("", "electrical_power_w", family.lowest_ratio, **usual),
        ]
        return Chart(lines, "Significant wave height (m)", "Power (kW)", [(hs, f"{hs:g} m")])

    def _ratios(self) -> Bars:
        chosen = [name == self.result.family for name in FAMILIES]
        families = list(FAMILIES.values())
        return Bars(
            [family.title for family in families],
            [
                self.result.capture_width_ratio if own else family.ratio
                for family, own in zip(families, chosen, strict=True)
            ],
            "Capture width ratio",
            notes=[f"usually {f.lowest_ratio:.2f} to {f.highest_ratio:.2f}" for f in families],
            colours=[0 if own else "muted" for own in chosen],
        )

    def _open_concept(self) -> None:
        with showing_errors(self, "The concept can't be opened."):
            self.window().open_model(open_model(self.result.concept))  # type: ignore[attr-defined]

"""Every tool, in the order of its tab or menu."""

from octs.gui.entries import Command, Page

PAGES: list[Page] = [
    Page("Optimise", "octs.gui.tools.search.optimise_page:OptimisePage", "The best dimensions"),
    Page("Sweep", "octs.gui.tools.search.sweep_page:SweepPage", "Curves and maps over a grid"),
    Page(
        "Sensitivity",
        "octs.gui.tools.search.sensitivity_page:SensitivityPage",
        "Which parameters matter most",
    ),
    Page("Compare", "octs.gui.tools.search.compare_page:ComparePage", "Models side by side"),
    Page("Simulate", "octs.gui.tools.simulate.page:SimulatePage", "The time domain, played back"),
    Page("Scores", "octs.gui.tools.scores.page:ScoresPage", "ACE, surface-area metric, LCOE, HPQ"),
    Page("Estimate", "octs.gui.tools.estimate.page:EstimatePage", "A rule of thumb, with no model"),
]

COMMANDS: list[Command] = [
    Command(
        "Wave climate…",
        "octs.gui.tools.climate_import:import_climate",
        "Import",
        "Preview a scatter table, a time series or an NDBC file, and make it the resource",
        section="resource",
        suffixes=(".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".gz", ".spec", ".data_spec"),
    ),
    Command(
        "Exchange file…",
        "octs.gui.tools.export:exchange_file",
        "Export",
        "One .octs file with the model, its sources and its coefficients, for a colleague",
    ),
    Command(
        "Report…",
        "octs.gui.tools.export:report",
        "Export",
        "A self-contained web page: picture, figures, plots, steel and assumptions",
    ),
    Command(
        "Table as CSV…",
        "octs.gui.tools.export:table",
        "Export",
        "Sea states, bodies, parts, joints or warnings; the file type chooses which",
    ),
    Command(
        "Coefficients for WEC-Sim…",
        "octs.gui.tools.export:bemio",
        "Export",
        "A BEMIO .h5 file, with impulse responses",
    ),
    Command(
        "Coefficients for Capytaine and WecOptTool…",
        "octs.gui.tools.export:capytaine",
        "Export",
        "A Capytaine .nc dataset",
    ),
]

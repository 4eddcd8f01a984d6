"""Every tool, in the order of its tab or menu."""

from octs.gui.entries import Command, Page

PAGES: list[Page] = [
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
]

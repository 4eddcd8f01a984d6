"""Every tool, in the order of its tab or menu."""

from octs.gui.entries import Command, Page

PAGES: list[Page] = []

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

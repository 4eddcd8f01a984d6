"""Every tool, in the order of its tab or menu."""

from octs.gui.entries import Command, Page

PAGES: list[Page] = []

COMMANDS: list[Command] = []

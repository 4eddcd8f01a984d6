"""Every view, in the order of its tabs."""

from octs.gui.entries import View

VIEWS: list[View] = []

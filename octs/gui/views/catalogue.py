"""Every view, in the order of its tabs."""

from octs.gui.entries import View

VIEWS: list[View] = [
    View("Headline", "octs.gui.views.headline:HeadlineStrip", "headline"),
    View("3D", "octs.gui.views.device_view:DeviceView", "scene"),
    View("Capture width", "octs.gui.views.plot_views:capture_width"),
]

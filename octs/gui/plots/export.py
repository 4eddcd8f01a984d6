"""A plot as a file: the picture as it is on screen, or the numbers behind it."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QBuffer, QRectF
from PySide6.QtGui import QImage, QImageWriter, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator

from octs.common.errors import OctsError
from octs.common.files import replacing
from octs.formats.csv_export import write_csv

if TYPE_CHECKING:
    from octs.gui.plots.plot import Plot

KINDS = {".png": "PNG image (*.png)", ".svg": "SVG drawing (*.svg)", ".csv": "CSV table (*.csv)"}
_SHARPNESS = 3  # pixels of the image to one of the screen


def write(path: Path, view: "Plot") -> None:
    assert view.figure is not None
    suffix = path.suffix.lower()
    if suffix not in KINDS:
        raise OctsError(f"the name must end in one of {', '.join(KINDS)}", file=path)
    if suffix == ".csv":
        write_csv(path, *view.figure.table())
        return
    content = QBuffer()
    if suffix == ".png":
        QImageWriter(content, b"png").write(image(view))
    else:
        drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the first that clips
        drawing.setOutputDevice(content)
        drawing.setSize(view.size())
        drawing.setViewBox(view.rect())
        drawing.setResolution(view.logicalDpiX())
        drawing.setTitle(path.stem)
        _render(view, drawing)
    with replacing(path) as scratch:
        scratch.write_bytes(content.data().data())


def image(view: "Plot") -> QImage:
    picture = QImage(view.size() * _SHARPNESS, QImage.Format.Format_RGB32)
    picture.setDevicePixelRatio(_SHARPNESS)
    _render(view, picture)
    return picture


def _render(view: "Plot", device: QPaintDevice) -> None:
    with view.exporting(device.devicePixelRatioF()), QPainter(device) as painter:
        painter.fillRect(view.rect(), view.backgroundBrush())
        view.scene().render(painter, QRectF(view.rect()), QRectF(view.rect()))

"""The canvas widget: zoom and pan, and choosing the gesture that a press begins."""

import math
from collections.abc import Iterable

from PySide6.QtCore import QEvent, QLineF, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QDragMoveEvent,
    QDropEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPen,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QFrame, QGraphicsView

from octs.gui.canvas.commands import Commands
from octs.gui.canvas.gestures import BoxSelect, Gesture, Move, Pan, Rewire
from octs.gui.canvas.palette import dragged_template
from octs.gui.canvas.scene import Scene
from octs.gui.session import Session
from octs.gui.theme import theme
from octs.gui.widgets import column, label, row, tool_button, with_role
from octs.model.graph import ABSORBERS, AUTOMATIC, graph_of
from octs.model.nodes import NodeId
from octs.model.schema.tables import NODES

_ZOOMS = 0.15, 2.5
_GRID = 26
_Key, _Button, _Modifier = Qt.Key, Qt.MouseButton, Qt.KeyboardModifier


class Canvas(QGraphicsView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.graph = session, Scene(session, self)
        self.setScene(self.graph)
        self.setAccessibleName("Node canvas")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setMouseTracking(True)
        self.setMinimumSize(240, 140)
        self.commands = Commands(self)
        self.gesture: Gesture | None = None
        # Until the user takes over, the view keeps every node in sight.
        self._fitting = True
        self._reason = label(role="error")
        self.bubble = with_role(QFrame(self), "overlay")
        self.bubble.setLayout(row(self._reason, margin=5))
        self.bubble.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.bubble.hide()
        self._tools = with_role(QFrame(self), "overlay")
        buttons = (
            tool_button("add", "Add a node (Space)", self.commands.search),
            tool_button("arrange", "Arrange the nodes (L)", self.commands.arrange),
            tool_button("fit", "Fit every node in view (F)", self.fit),
        )
        self._tools.setLayout(row(*buttons, spacing=0, margin=2))
        corner = column(None, row(None, self._tools), margin=6)
        self.setLayout(corner)
        session.opened.connect(self.fit)
        session.model_changed.connect(self._model_changed)
        session.revealed.connect(self._reveal)

    @property
    def zoom(self) -> float:
        return self.transform().m11()

    @property
    def reach(self) -> float:
        """How near a port the mouse must be, in the scene's units."""
        return max(9.0, 8 / self.zoom)

    def fit(self) -> None:
        box, view = self._around(self.graph.nodes), self.viewport().rect()
        zoom = min(view.width() / box.width(), view.height() / box.height(), 1.0)
        self.setTransform(QTransform.fromScale(*[max(zoom, _ZOOMS[0])] * 2))
        self.centerOn(box.center())
        self._fitting = True

    def pan(self, pixels: QPointF) -> None:
        self._fitting = False
        for bar, shift in (
            (self.horizontalScrollBar(), pixels.x()),
            (self.verticalScrollBar(), pixels.y()),
        ):
            bar.setValue(bar.value() + round(shift))

    def zoom_by(self, factor: float, about: QPoint | None = None) -> None:
        about = self.viewport().rect().center() if about is None else about
        held = self.mapToScene(about)
        zoom = min(max(self.zoom * factor, _ZOOMS[0]), _ZOOMS[1])
        self.setTransform(QTransform.fromScale(zoom, zoom))
        self.pan(QPointF(self.mapFromScene(held) - about))

    def shows_every_node(self) -> bool:
        seen = self.mapToScene(self.viewport().rect()).boundingRect()
        return all(seen.contains(self.graph.box_of(node)) for node in self.graph.nodes)

    def hold_still(self) -> None:
        """Keep the view as it is, since the user is placing things in it."""
        self._fitting = False

    def explain(self, text: str | None, point: QPointF) -> None:
        """Show, beside `point`, why a wire is refused."""
        self._reason.setText(text or "")
        self.bubble.adjustSize()
        at = self.mapFromScene(point) + QPoint(14, 16)
        room = self.size() - self.bubble.size()
        y = at.y() if at.y() < room.height() else at.y() - 32 - self.bubble.height()
        self.bubble.move(max(0, min(at.x(), room.width())), y)
        self.bubble.setVisible(bool(text))

    def _around(self, nodes: Iterable[NodeId]) -> QRectF:
        box = QRectF()
        for node in nodes:
            box |= self.graph.box_of(node)
        return box.adjusted(-18, -14, 18, 14)

    def _model_changed(self) -> None:
        # An edit from elsewhere, such as an undo, may have taken away what is being dragged.
        if self.gesture is not None:
            self._end_gesture()
        if self._fitting:
            self.fit()

    def _reveal(self) -> None:
        nodes = [node for node in self.session.selection if node in self.graph.nodes]
        if nodes and not self._fitting:
            self.ensureVisible(self._around(nodes), 0, 0)

    def _end_gesture(self) -> Gesture:
        gesture, self.gesture = self.gesture, None
        assert gesture is not None
        gesture.tidy()
        return gesture

    def _begin(self, event: QMouseEvent) -> Gesture | None:
        point, modifiers = self.mapToScene(event.position().toPoint()), event.modifiers()
        if event.button() != _Button.LeftButton or modifiers & _Modifier.AltModifier:
            return Pan(self, point)
        adds = bool(modifiers & (_Modifier.ShiftModifier | _Modifier.ControlModifier))
        port, node = self.graph.port_at(point, self.reach), self.graph.node_at(point)
        if port is not None and (port.flow not in AUTOMATIC or node is None):
            wire = graph_of(self.session.model).wire_into(port)
            if wire is None or port.flow in AUTOMATIC:
                return Rewire(self, point, port)
            return Rewire(self, point, wire.source, wire)
        if node is not None:
            return Move(self, point, node, adds)
        if wire := self.graph.wire_at(point):
            ends = wire.source, wire.target
            far = max(ends, key=lambda end: QLineF(point, self.graph.centre_of(end)).length())
            return Rewire(self, point, far, wire)
        return BoxSelect(self, point, adds)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        if self.gesture is not None:
            self._end_gesture()
        else:
            self.gesture = self._begin(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self.mapToScene(event.position().toPoint())
        if self.gesture is not None:
            self.gesture.drag(point)
        else:
            port = self.graph.port_at(point, self.reach)
            self.graph.hover(port if port and port.flow not in AUTOMATIC else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.gesture is None:
            return
        gesture, point = self._end_gesture(), self.mapToScene(event.position().toPoint())
        if gesture.moved and isinstance(gesture, Move):
            self.hold_still()
        gesture.finish(point)
        if event.button() == _Button.RightButton and not gesture.moved:
            self.commands.menu_at(point).popup(event.globalPosition().toPoint())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = self.mapToScene(event.position().toPoint())
        if event.button() != _Button.LeftButton or self.graph.port_at(point, self.reach):
            self.mousePressEvent(event)
        elif (node := self.graph.node_at(point)) is None:
            self.commands.search(point)
        else:
            self.session.select([node])
            self.commands.rename()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        # The right button also pans, so its menu waits for the release.
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            self.commands.menu_at(self.mapToScene(event.pos())).popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = {
            _Key.Key_Left: (-1, 0),
            _Key.Key_Right: (1, 0),
            _Key.Key_Up: (0, -1),
            _Key.Key_Down: (0, 1),
        }
        if event.key() == _Key.Key_Escape and self.gesture is not None:
            self._end_gesture()
        elif event.key() == _Key.Key_Escape:
            self.session.select([])
        elif event.key() in steps:
            self.commands.nudge(*steps[_Key(event.key())])
        else:
            event.ignore()

    def wheelEvent(self, event: QWheelEvent) -> None:
        on_trackpad = event.phase() != Qt.ScrollPhase.NoScrollPhase
        if on_trackpad and not event.modifiers() & _Modifier.ControlModifier:
            self.pan(-QPointF(event.pixelDelta()))
        else:
            self.zoom_by(1.0015 ** event.angleDelta().y(), event.position().toPoint())

    def viewportEvent(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom_by(1 + event.value(), event.position().toPoint())
            return True
        return super().viewportEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._fitting:
            self.fit()

    def dragEnterEvent(self, event: QDragMoveEvent) -> None:
        event.setAccepted(dragged_template(event.mimeData()) is not None)

    dragMoveEvent = dragEnterEvent

    def dragLeaveEvent(self, event: QEvent) -> None:
        event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if template := dragged_template(event.mimeData()):
            self.commands.add(
                template, self.mapToScene(event.position().toPoint()) - QPointF(40, 14)
            )
            event.acceptProposedAction()

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        painter.fillRect(rect, QColor(theme.colours.canvas))
        step = _GRID * 2 ** max(0, math.ceil(math.log2(0.7 / self.zoom)))
        xs, ys = (
            range(int(low // step) * step, int(high) + 1, step)
            for low, high in ((rect.left(), rect.right()), (rect.top(), rect.bottom()))
        )
        pen = QPen(QColor(theme.colours.border), 1.6, c=Qt.PenCapStyle.RoundCap)
        pen.setCosmetic(True)
        painter.setPen(pen)
        painter.drawPoints([QPointF(x, y) for x in xs for y in ys])

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        sections = {node.section for node in self.graph.nodes if node.section in NODES}
        if sections.intersection(ABSORBERS):
            return
        hint = (
            "Drag a wire from a body's motion and drop it on the empty canvas to add a PTO."
            if sections
            else "Double-click or press Space to add a body, or drag one from the palette."
        )
        painter.resetTransform()
        painter.setFont(self.font())
        painter.setPen(QColor(theme.colours.muted))
        box = self.viewport().rect().adjusted(0, 12, 0, 0)
        painter.drawText(box, Qt.AlignmentFlag.AlignHCenter, hint)

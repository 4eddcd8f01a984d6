"""The window's menus and tool bar."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from octs import __version__
from octs.gui import appearance
from octs.gui.icons import icon
from octs.gui.preferences import recent_files
from octs.gui.tools.catalogue import COMMANDS
from octs.gui.widgets import action, message_box, tip, with_role
from octs.model.forms import title
from octs.model.nodes import NodeId
from octs.model.schema.tables import SETTINGS
from octs.study.loading import examples

if TYPE_CHECKING:
    from octs.gui.window import Window

_Keys = QKeySequence.StandardKey
_NATIVE = QKeySequence.SequenceFormat.NativeText
_BESIDE = Qt.ToolButtonStyle.ToolButtonTextBesideIcon
_GUIDE = """\
Add a node: double-click the canvas, press Space, or drag from the palette.
Wire: drag from a port to another, or to the empty canvas.
Move or cut a wire: drag its end to another port, or away. Esc cancels.
Select: click, Shift+click, or drag a box.
Pan: drag with the middle or right button, or with Alt held.
Zoom: the wheel. F fits every node, and L arranges them.
Rename: F2. Disable: M. Duplicate: Ctrl+D.
Any number field takes an expression, such as 0.6 * radius."""


def add_menus(window: "Window") -> None:
    session, document, commands = window.session, window.document, window.workspace.canvas.commands
    files = [
        action(window, "&New", document.new, _Keys.New, icon_name="new"),
        action(window, "&Open…", document.open, _Keys.Open, icon_name="open"),
        action(window, "&Save", document.save, _Keys.Save, icon_name="save"),
    ]
    _add_file_menu(window, files)

    undo, redo = session.history.createUndoAction(window), session.history.createRedoAction(window)
    undo.setShortcuts(_Keys.Undo)
    redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    for each, name in ((undo, "undo"), (redo, "redo")):
        each.setIcon(icon(name))
        each.setToolTip(f"{title(name)} ({each.shortcut().toString(_NATIVE)})")
        each.setIconVisibleInMenu(False)
    _fill(
        window.menuBar().addMenu("&Edit"), [undo, redo], commands.on_selection, commands.on_canvas
    )

    settings = [
        action(window, text, partial(window.inspect, nodes))
        for text, nodes in {
            "Name and description": [],
            **{title(name): [NodeId.single(name)] for name in SETTINGS},
        }.items()
    ]
    pause = _pause_action(window)
    solving = [
        pause,
        action(window, "Solve &again", session.solve_again, "F5"),
        window.accuracy.action,
    ]
    _fill(window.menuBar().addMenu("&Model"), settings, solving)
    _add_view_menu(window)
    if tools := _commands(window, "Tools"):
        window.menuBar().addMenu("&Tools").addActions(tools)
    about = f"OCTS {__version__}", "Design wave energy converters, and compare them by their steel."
    window.menuBar().addMenu("&Help").addActions(
        [
            action(window, "&Mouse and keys", lambda: message_box(window, _GUIDE).open(), "F1"),
            action(window, "&About OCTS", lambda: message_box(window, *about).open()),
        ]
    )
    _add_tool_bar(window, [files, [undo, redo]], settings, [window.accuracy.action, pause])


def _fill(menu: QMenu, *groups: list[QAction]) -> None:
    for group in groups:
        menu.addActions(group)
        menu.addSeparator()


def _commands(window: "Window", menu: str) -> list[QAction]:
    made = []
    for command in COMMANDS:
        if command.menu == menu:
            made.append(action(window, command.title, partial(window.run, command)))
            made[-1].setStatusTip(command.help)
    return made


def _add_file_menu(window: "Window", files: list[QAction]) -> None:
    menu, document = window.menuBar().addMenu("&File"), window.document
    menu.addActions(
        [files[0], action(window, "New &window", window.open_another, "Ctrl+Shift+N"), files[1]]
    )
    recent, shipped = menu.addMenu("Open &recent"), menu.addMenu("Open a &concept")
    shipped.addActions([action(window, name, partial(document.open, name)) for name in examples()])

    def list_recent() -> None:
        recent.clear()
        for path in recent_files():
            recent.addAction(
                action(recent, str(path).replace("&", "&&"), partial(document.open, path))
            )
        recent.setEnabled(not recent.isEmpty())

    menu.aboutToShow.connect(list_recent)
    menu.addSeparator()
    _fill(menu, [files[2], action(window, "Save &as…", document.save_as, "Ctrl+Shift+S")])
    for name in ("Import", "Export"):
        if items := _commands(window, name):
            menu.addMenu(f"&{name}").addActions(items)
    menu.addSeparator()
    menu.addAction(action(window, "Close the window", window.close, "Ctrl+W", "Ctrl+Q"))


def _add_view_menu(window: "Window") -> None:
    menu, workspace = window.menuBar().addMenu("&View"), window.workspace
    docks = [dock.toggleViewAction() for dock in workspace.docks.values()]
    reset = action(window, "&Reset the layout", workspace.reset_layout)
    _fill(menu, workspace.canvas.commands.on_view, docks, [reset])
    themes = QActionGroup(window)
    for name in appearance.CHOICES:
        item = themes.addAction(action(window, title(name), partial(appearance.choose, name)))
        item.setCheckable(True)
        item.setChecked(name == appearance.chosen())
    menu.addMenu("&Theme").addActions(themes.actions())


def _pause_action(window: "Window") -> QAction:
    session = window.session
    pause = action(window, "&Pause", lambda: session.set_paused(not session.paused), "Ctrl+P")
    pause.setIconVisibleInMenu(False)
    pause.setToolTip(tip("Edit without solving, until you resume (Ctrl+P)."))

    def follow() -> None:
        text, picture = ("&Resume", "play") if session.paused else ("&Pause", "pause")
        if pause.icon().isNull() or text != pause.text():
            pause.setText(text)
            pause.setIcon(icon(picture))

    session.state_changed.connect(follow)
    follow()
    return pause


def _add_tool_bar(
    window: "Window", groups: list[list[QAction]], settings: list[QAction], solving: list[QAction]
) -> None:
    bar = QToolBar("Tools", window, movable=False, iconSize=QSize(17, 17))
    bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
    for group in groups:
        bar.addActions(group)
        bar.addSeparator()
    for page in window.page_actions.actions():
        _add_button(bar, page, "page").setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
    space = QWidget()
    space.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    bar.addWidget(space)
    menu = QMenu("Settings", bar, icon=icon("settings"))
    menu.addActions(settings)
    _add_button(bar, menu.menuAction()).setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    for each in solving:
        _add_button(bar, each)
    window.addToolBar(bar)


def _add_button(bar: QToolBar, item: QAction, role: str = "") -> QToolButton:
    button = with_role(QToolButton(toolButtonStyle=_BESIDE), role)
    button.setDefaultAction(item)
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    bar.addWidget(button)
    return button

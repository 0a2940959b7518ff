"""Message boxes that never read their text as markup."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget


def tell(
    parent: QWidget,
    title: str,
    text: str,
    details: str = "",
    icon: QMessageBox.Icon = QMessageBox.Icon.Warning,
) -> QMessageBox:
    box = QMessageBox(icon, title, text, QMessageBox.StandardButton.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setDetailedText(details)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box


def ask(
    parent: QWidget, title: str, text: str, choices: Mapping[QMessageBox.StandardButton, str]
) -> QMessageBox.StandardButton:
    """Wait for one of the labelled buttons. The first is the default."""
    box = QMessageBox(QMessageBox.Icon.Question, title, text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    for button, label in choices.items():
        box.addButton(button).setText(label)
    box.setDefaultButton(next(iter(choices)))
    answer = QMessageBox.StandardButton(box.exec())
    box.deleteLater()
    return answer

import re
from collections import Counter

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QDesktopServices, QImage, QKeySequence
from PySide6.QtWidgets import QWidget

from raylith.resources import MANUAL
from raylith.views.features.help import PAGES
from raylith.views.help.manual import Manual
from raylith.views.help.page_view import anchor_of
from raylith.views.help.shortcuts import EVERYWHERE, ShortcutsDialog, keys_by_place


@pytest.fixture
def manual_of(qtbot):
    def make(folder):
        parent = QWidget()
        qtbot.addWidget(parent)
        manual = Manual(parent, folder)
        manual.owner = parent
        return manual

    return make


def test_f1_opens_the_page_of_each_workspace(driver, qtbot):
    window = driver.open()
    assert window.menus.action("Help", "Manual").shortcut() == QKeySequence("F1")
    assert PAGES.keys() == window.area.workspaces.keys()
    for workspace, page in PAGES.items():
        window.show_workspace(workspace)
        window.menus.action("Help", "Manual").trigger()
        manual = window.findChild(Manual)
        title = (MANUAL / page).read_text("utf-8").splitlines()[0].removeprefix("# ")
        assert manual.view.toPlainText().startswith(title) and manual.pages.currentItem().text() == title
    window.close()
    assert not manual.isVisible()


def test_links_pictures_and_search_work(manual_of, tmp_path, qtbot, monkeypatch):
    picture = QImage(2000, 100, QImage.Format.Format_RGB32)
    picture.fill(QColor("#ff00ff"))
    (tmp_path / "pictures").mkdir()
    picture.save(str(tmp_path / "pictures" / "wide.png"))
    filler = "Words.\n\n" * 200
    (tmp_path / "index.md").write_text(
        "# Start\n\n[On](other.md#far-down-ν)\n\n![Wide](pictures/wide.png)", "utf-8"
    )
    (tmp_path / "other.md").write_text(f"# Other\n\n{filler}## Far down: ν\n\nZoeppritz\n\n{filler}", "utf-8")
    manual, opened = manual_of(tmp_path), []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    view = manual.view
    manual.resize(700, 500)
    manual.show_page("index.md")
    qtbot.wait(1)
    drawn = view.viewport().grab().toImage()
    assert any(drawn.pixelColor(100, y).name() == "#ff00ff" for y in range(drawn.height()))
    assert view.horizontalScrollBar().maximum() == 0

    link = view.cursorRect(
        view.document().find("O", 0, view.document().FindFlag.FindCaseSensitively)
    ).center()
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=link)
    assert manual.pages.currentItem().text() == "Other"
    assert 0 <= view.cursorRect(view.document().find("Far down")).top() < 60
    manual.back.trigger()
    assert view.toPlainText().startswith("Start")

    view.follow(QUrl("../elsewhere.md"))
    assert view.toPlainText().startswith("Start") and "elsewhere.md" in manual.statusBar().currentMessage()
    view.follow(QUrl("https://example.org/paper"))
    assert opened == [QUrl("https://example.org/paper")]

    qtbot.keyClicks(manual.search, "zoeppritz")
    assert [manual.pages.item(row).isHidden() for row in range(2)] == [True, False]
    manual.pages.setCurrentRow(1)
    assert view.textCursor().selectedText() == "Zoeppritz"


def test_every_page_is_shown_to_its_end_and_links_within_the_manual(manual_of):
    manual, anchors, faults = manual_of(MANUAL), {}, []
    texts = {page.name: page.read_text("utf-8") for page in MANUAL.glob("*.md")}
    for name, text in texts.items():
        manual.show_page(name)
        headings = (block for block in manual.view.blocks() if block.blockFormat().headingLevel())
        anchors[name] = {"", *(anchor_of(block.text()) for block in headings)}
        prose = re.sub(r"!\[.*?\]\(.*?\)|\]\(.*?\)|```\w*", " ", text)
        lost = set(re.findall("[A-Za-z]{5,}", prose)) - set(
            re.findall("[A-Za-z]{5,}", manual.view.toPlainText())
        )
        faults += [f"{name} loses {word}" for word in lost]
        faults += [f"{name} has a picture with no description, which Qt leaves out"] * ("![](" in text)
    for name, text in texts.items():
        for target, anchor in re.findall(
            r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", re.sub("`[^`]*`", "", text)
        ):
            picture = (
                target.endswith((".png", ".jpg", ".svg"))
                and ".." not in target
                and (MANUAL / target).is_file()
            )
            if not picture and anchor not in anchors.get(target or name, ()):
                faults.append(f"{name} links to {target}#{anchor}")
    assert "index.md" in texts and not faults, "\n".join(faults)


def test_no_two_shortcuts_clash(driver):
    window = driver.open()
    places = keys_by_place(window.menus, [*window.area.panels, *window.side_panels])
    everywhere = places.pop(EVERYWHERE)
    assert len(everywhere) > 20 and len(places) > 3
    for place, own in places.items():
        uses = Counter(key for shortcut in (*everywhere, *own) for key in shortcut.keys)
        assert [key for key, count in uses.items() if count > 1] == [], place
    mnemonics = Counter(
        (path, QKeySequence.mnemonic(action.text()).toString())
        for path, action in window.menus.entries()
        if "&" in action.text()
    )
    assert [entry for entry, count in mnemonics.items() if count > 1] == []


def test_the_list_of_shortcuts_and_about(driver):
    window = driver.open()
    window.menus.add("Edit", "Polish <all>", window.update, 80, "Ctrl+Alt+P")
    window.menus.action("Help", "Keyboard shortcuts").trigger()
    dialog = window.findChild(ShortcutsDialog)
    for words in ("Ctrl+Alt+P", "Edit ▸ Polish <all>", "More gain", "Drag the synthetic", "Wheel"):
        assert words in dialog.text.toPlainText()
    dialog.reject()
    window.menus.action("Help", "About Raylith").trigger()
    assert "isotropic" in driver.messages(window)[0]
    assert window.windowIcon().pixmap(64).toImage().pixelColor(10, 32).name() == "#17307a"

"""Pictures drawn ahead, seen while the kernel's answer is held back."""

import pytest
from playwright.sync_api import expect

# While the file exists the panel cannot answer, as if the server were far away.
_SLOW_PANEL = """import pathlib, time
panel = {panel}
present = panel._present
def held_back(*arguments):
    while pathlib.Path({gate!r}).exists():
        time.sleep(0.01)
    present(*arguments)
panel._present = held_back
panel"""


class Slow:
    def __init__(self, tab, folder, panel, label, app="doc/tree"):
        self.gate = folder / "gate"
        cell = _SLOW_PANEL.format(panel=panel, gate=str(self.gate))
        tab.run_notebook(tab.server.write_notebook("import inputwidgets as iw", cell), app=app)
        self.panel = tab.panel()
        self.canvas = self.panel.locator(".iw-canvas")
        self.images = self.canvas.locator("img")
        self.ready = self.panel.locator(".iw-ahead img")
        self.handle = tab.handle(label)

    def press_unanswered(self, key):
        expect(self.ready).to_have_count(2)
        self.gate.touch()
        self.handle.press(key)
        expect(self.images).to_have_count(2)

    def answer(self):
        self.gate.unlink()
        expect(self.images).to_have_count(1)


@pytest.mark.parametrize(
    ("panel", "label", "app"),
    [
        ("iw.RunsTestExplorer(step=9)", "Step through", "doc/tree"),
        ("iw.HistogramBinner()", "Bins", "notebooks"),
        ("iw.ChiSquareBinMerger(iw.example('heights'), 'normal')", "Cells", "doc/tree"),
        ("iw.KSPlotter(iw.example('rivers'), 'gamma')", "scale", "doc/tree"),
        ("iw.GeneratorPlayground(preset='randu', view='triples')", "Turn", "doc/tree"),
    ],
)
def test_a_step_shows_the_pixels_of_the_answer_before_it_comes(tab, tmp_path, panel, label, app):
    slow = Slow(tab, tmp_path, panel, label, app)
    slow.handle.click()
    for key in ("ArrowRight", "ArrowRight", "ArrowLeft"):
        before = slow.images.first.screenshot()
        slow.press_unanswered(key)
        early = slow.images.first.screenshot()
        slow.answer()
        assert before != early == slow.images.first.screenshot()


def test_steps_beyond_the_ready_picture_fade_the_old_words_and_end_on_the_last_one(tab, tmp_path):
    slow = Slow(tab, tmp_path, "iw.HistogramBinner(bins=10)", "Bins")
    slow.handle.focus()
    slow.press_unanswered("ArrowRight")
    for _ in range(5):
        slow.handle.press("ArrowRight")
    expect(slow.panel.get_by_text("10 bins")).to_have_css("opacity", "0.4")
    slow.answer()
    expect(slow.panel.get_by_text("16 bins")).to_have_css("opacity", "1")
    expect(slow.ready.first).to_have_attribute("data-place", "15")
    expect(slow.images).to_have_count(1)


def test_the_early_picture_gives_way_to_another_control(tab, tmp_path):
    slow = Slow(tab, tmp_path, "iw.HistogramBinner(bins=10)", "Bins")
    slow.handle.focus()
    slow.press_unanswered("ArrowRight")
    slow.panel.get_by_label("Compare too few and too many").check()
    slow.answer()
    expect(slow.panel).to_contain_text("three times")
    expect(slow.images).to_have_count(1)
    expect(slow.ready).to_have_count(0)

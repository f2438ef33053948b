"""A picture drawn ahead must be the one that the step then gives, and must change nothing meanwhile."""

import threading
from concurrent.futures import ThreadPoolExecutor

import ipywidgets
import matplotlib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import inputwidgets as iw
from inputwidgets.panels.parts.layout import descendants
from tests.panels.contract import ask, control, live_widgets, page_text, picture, position_trait


def assert_foretold(panel, label, side):
    slider = control(panel, label)
    trait = position_trait(slider)
    place, ready = getattr(slider, trait) + side, ask(panel, slider)
    setattr(slider, trait, place)
    assert panel.status == ""
    assert ready[place] == picture(panel)


def merged():
    panel = iw.ChiSquareBinMerger(iw.example("rivers"), "lognormal", bins=9)
    panel.merge(7)
    return panel


CASES = {
    "runs": (lambda: iw.RunsTestExplorer(step=38), "Step through"),
    "run lengths, over a page's end": (
        lambda: iw.RunsTestExplorer(n=200, lengths=True, step=49),
        "Step through",
    ),
    "bins": (iw.HistogramBinner, "Bins"),
    "bins after a width": (lambda: iw.HistogramBinner(width=5, origin=40, curve="normal"), "Bins"),
    "bins after three": (lambda: iw.HistogramBinner(compare=True, density=True), "Bins"),
    "bins of counts": (lambda: iw.HistogramBinner(iw.example("discoveries")), "Bins"),
    "sample size": (lambda: iw.HistogramBinner(n=50, curve="gamma"), "Sample size"),
    "made-up size": (lambda: iw.HistogramBinner(source="poisson", compare=True), "Sample size"),
    "cells after a merge": (merged, "Cells"),
    "cells of counts": (lambda: iw.ChiSquareBinMerger(bins=6, spacing="Width"), "Cells"),
    "equal probability": (
        lambda: iw.ChiSquareBinMerger(iw.example("rivers"), spacing="probability"),
        "Cells",
    ),
    "a given model": (iw.KSPlotter, "mean"),
    "a fitted model": (lambda: iw.KSPlotter(iw.example("rivers"), "gamma", alpha=0.1), "scale"),
    "a discrete model": (lambda: iw.KSPlotter(iw.example("discoveries")), "mean"),
    "the ring": (lambda: iw.GeneratorPlayground(preset="midsquare_cycle", step=3), "Step"),
    "the cube": (lambda: iw.GeneratorPlayground(preset="randu", view="triples", compare=True), "Turn"),
    "pairs": (lambda: iw.GeneratorPlayground(method="LCG", view="pairs", n=100), "Numbers"),
    "tests": (lambda: iw.GeneratorPlayground(preset="minstd", view="tests", n=200), "Numbers"),
}


@pytest.mark.parametrize("case", CASES)
def test_the_picture_drawn_ahead_is_the_one_that_the_step_gives(case):
    build, label = CASES[case]
    panel = build()
    for side in (1, 1, -1, -1, -1):
        assert_foretold(panel, label, side)


@settings(max_examples=10)
@given(st.lists(st.tuples(st.integers(2, 99), st.sampled_from([-1, 1])), min_size=1, max_size=4))
def test_drawing_ahead_leaves_the_steady_axis_where_it_was(moves):
    asked, unasked = iw.HistogramBinner(), iw.HistogramBinner()
    for bins, side in moves:
        asked.bins = unasked.bins = bins
        assert_foretold(asked, "Bins", side)
        unasked.bins = bins + side
        assert picture(asked) == picture(unasked)


@pytest.mark.parametrize("case", ["runs", "sample size", "cells after a merge", "a fitted model", "the cube"])
def test_asking_changes_nothing_but_the_shelf(case, capfd):
    build, label = CASES[case]
    panel, changed = build(), []
    text, widgets = page_text(panel), live_widgets()
    for widget in {panel, *descendants(panel)} - {*panel._ahead.children}:
        widget.observe(changed.append)
    assert len(ask(panel, control(panel, label))) == 2
    panel._ahead.forget()
    assert (changed, page_text(panel), live_widgets()) == ([], text, widgets)
    assert capfd.readouterr() == ("", "")


def test_any_change_empties_the_shelf_and_nothing_is_drawn_unasked():
    panel = iw.HistogramBinner()
    assert panel._ahead._shelf.value == ""
    assert ask(panel, control(panel, "Bins"))
    panel.density = True
    assert panel._ahead._shelf.value == ""


def test_nothing_is_drawn_while_a_move_is_on_its_way():
    panel = iw.HistogramBinner(bins=10)
    slider = control(panel, "Bins")
    assert ask(panel, slider, lead=7) == {}
    slider.value = 17
    assert list(ask(panel, slider)) == [16, 18]


def test_a_step_that_would_be_a_mistake_or_off_the_end_has_no_picture():
    panel = iw.ChiSquareBinMerger(iw.example("rivers"), "lognormal", bins=4)
    assert list(ask(panel, control(panel, "Cells"))) == [5]
    assert panel.status == ""
    panel = iw.GeneratorPlayground()
    assert list(ask(panel, control(panel, "Step"))) == [2]
    panel.a = "many"
    assert ask(panel, control(panel, "Step")) == {}


def test_a_request_for_no_living_slider_is_ignored():
    panel = iw.KSPlotter()
    name = f"iw-slider-{control(panel, 'mean').model_id} 49 0"
    panel.model = "gamma"
    for request in (name, "<img src=x>", ""):
        panel._ahead._request.value = request
        assert panel._ahead._shelf.value == ""
    sliders = [w for w in descendants(panel) if isinstance(w, ipywidgets.SelectionSlider)]
    assert [slider for slider, _ in panel._ahead._sliders.values()] == sliders


def test_a_cell_may_set_the_panel_while_the_browser_asks_from_another_thread():
    panel, alone = iw.GeneratorPlayground(), iw.GeneratorPlayground()
    style, done, pictures = dict(matplotlib.rcParams), threading.Event(), []

    def keep_asking():
        while not done.wait(0.001):
            ask(panel, control(panel, "Step"))

    with ThreadPoolExecutor(1) as pool:
        asking = pool.submit(keep_asking)
        try:
            for panel.step in range(2, 30):
                pictures.append(picture(panel))
                done.wait(0.003)
        finally:
            done.set()
        asking.result()
    for alone.step, seen in enumerate(pictures, 2):
        assert seen == picture(alone)
    assert dict(matplotlib.rcParams) == style

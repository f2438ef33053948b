"""The usual way to make a notebook interactive, `interact` and pyplot, drawing a panel's own picture.

It keeps those of the panel's savings that pyplot allows: fixed margins, and all bars as one polygon.
"""

from contextlib import contextmanager

import ipywidgets
from matplotlib import pyplot

from inputwidgets.panels.parts.canvas import DPI, WIDTH, axes_boxes
from inputwidgets.plots import theme
from tests.panels.contract import control, position_trait


class PyplotCanvas:
    """Takes a panel's drawing commands, at the same size, on a new pyplot figure each time."""

    def __init__(self, height):
        self._height = height

    @contextmanager
    def drawing(
        self, alt, *, scene="", columns=(1,), rows=(1,), height=None, left=0.85, top=0.45, bottom=0.55
    ):
        height = height or self._height
        figure = pyplot.figure(figsize=(WIDTH, height), dpi=DPI)
        with theme.styled():
            yield [figure.add_axes(box) for box in axes_boxes(columns, rows, height, left, top, bottom)]
            pyplot.show()


def interact_with(panel, label):
    """Show a slider that draws what `panel` would draw as its own slider `label` is stepped."""
    slider = control(panel, label)
    trait = position_trait(slider)
    start = getattr(slider, trait)
    # A closed panel sends nothing to the browser, so this pays only for the statistics and the picture.
    panel.close()
    panel._canvas = PyplotCanvas(panel._canvas._height)

    def draw(position):
        setattr(slider, trait, start + position)
        if panel._stale:
            panel.set_trait("value", panel._compute()[0])
            panel._stale = False
        panel._show(panel.value)

    ipywidgets.interact(draw, position=ipywidgets.IntSlider(0, 0, 100))

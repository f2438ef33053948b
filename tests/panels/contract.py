"""What every panel promises, and ways to work its controls without a browser."""

import ast
import base64
import itertools
import re

import ipywidgets
from ipywidgets.widgets.widget import _instances

from inputwidgets.panels.parts.layout import Fold, descendants

_requests = itertools.count()


def run_code(code, x=None):
    """The value of the snippet's last line, with the data named `x`."""
    *body, last = code.splitlines()
    assert isinstance(ast.parse(last).body[0], ast.Expr)
    names = {"x": x}
    exec("\n".join(body), names)
    return eval(last, names)


def assert_code_gives_value(panel):
    assert panel.status == ""
    assert run_code(panel.code, getattr(panel, "data", None)) == panel.value


def control(panel, label):
    """The control, button or fold that a user would know by this label."""
    for widget in descendants(panel):
        if label in (getattr(widget, "description", None), *getattr(widget, "titles", ())):
            return widget
    raise AssertionError(f"{panel!r} has no control labelled {label!r}")


def choose(panel, label):
    """Pick this option, in whichever dropdown or row of toggles offers it."""
    chooser = next(w for w in descendants(panel) if label in getattr(w, "_options_labels", ()))
    chooser.label = label


def position_trait(slider):
    """The trait that one press of an arrow key changes by 1."""
    return "index" if isinstance(slider, ipywidgets.SelectionSlider) else "value"


def picture(panel):
    return panel._canvas.png


def ask(panel, slider, lead=0):
    """Ask, as the browser does, for the pictures beside a slider, and give each place with its picture."""
    place = getattr(slider, position_trait(slider)) + lead
    panel._ahead._request.value = f"iw-slider-{slider.model_id} {place} {next(_requests)}"
    images = re.findall(r'data-place="(\d+)" src="data:image/png;base64,([^"]+)"', panel._ahead._shelf.value)
    return {int(place): base64.b64decode(png) for place, png in images}


def page_text(panel):
    """All the panel's HTML, with every fold opened."""
    for widget in descendants(panel):
        if isinstance(widget, Fold):
            widget.selected_index = 0
    return "\n".join(w.value for w in descendants(panel) if isinstance(w, ipywidgets.HTML))


def live_widgets():
    return len(_instances)

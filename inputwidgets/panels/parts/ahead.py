"""A slider's next pictures, drawn before it moves.

The trip to the kernel and back takes longer than the drawing, and far longer on a distant server. So while
a slider has the focus and is at rest, panel.js asks for the pictures one step to each side of it. A step then
shows its picture at once, until the kernel's answer, with the same picture and its numbers, takes over.
"""

import base64
from collections.abc import Callable
from functools import partial
from typing import Any

from ipywidgets import HTML, Box, SelectionSlider, Text, Widget

from inputwidgets.panels.parts.canvas import ONE_AT_A_TIME

# Draws on the panel's canvas what a value of a slider would show, and changes nothing else.
Draw = Callable[[Any], object]


class Ahead(Box):
    """An unseen box for the browser's request, and a shelf for the pictures."""

    def __init__(self, sketch: Callable[[Callable[[], object]], bytes | None]) -> None:
        self._sketch = sketch
        self._sliders: dict[str, tuple[Widget, Draw]] = {}
        self._request, self._shelf = Text(), HTML()
        super().__init__([self._request, self._shelf], layout={"display": "none"})
        self.add_class("iw-ahead")
        self._request.observe(lambda change: self._stock(change.new), "value")

    def serve(self, slider: Widget, draw: Draw) -> None:
        """`slider` steps by 1, or through a list."""
        name = f"iw-slider-{slider.model_id}"
        slider.add_class(name)
        self._sliders[name] = slider, draw

    def forget(self) -> None:
        """Any change outdates the pictures. This also tells the browser that the kernel has answered."""
        self._shelf.value = ""
        self._sliders = {key: entry for key, entry in self._sliders.items() if entry[0].comm}

    def _stock(self, request: str) -> None:
        """`request` is a slider's name, its place in the browser, and the time, to differ from the last."""
        name, _, rest = request.partition(" ")
        with ONE_AT_A_TIME:
            entry, opening = self._sliders.get(name), f'<div class="{name}">'
            if entry is None or self._shelf.value.startswith(opening):
                return
            slider, draw = entry
            # A move that is still on its way must not wait. It will empty the shelf, and so be asked about.
            places = _neighbours(slider) if rest.startswith(f"{_place(slider)} ") else {}
            pictures = {place: self._sketch(partial(draw, value)) for place, value in places.items()}
            images = "".join(_image(place, png) for place, png in pictures.items() if png)
            self._shelf.value = f"{opening}{images}</div>"


def _image(place: int, png: bytes) -> str:
    return f'<img alt="" data-place="{place}" src="data:image/png;base64,{base64.b64encode(png).decode()}">'


def _place(slider: Widget) -> int:
    """Where the slider stands, as the browser counts."""
    return int(slider.index if isinstance(slider, SelectionSlider) else slider.value)


def _neighbours(slider: Widget) -> dict[int, Any]:
    """The places one step to each side, with their values."""
    sides = _place(slider) - 1, _place(slider) + 1
    if isinstance(slider, SelectionSlider):
        return {place: slider.options[place][1] for place in sides if 0 <= place < len(slider.options)}
    return {place: place for place in sides if slider.min <= place <= slider.max}

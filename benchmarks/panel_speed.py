"""How quickly the teaching panels answer in a real JupyterLab, and whether they leak.

python -m benchmarks.panel_speed [--only NAME] [--part steps|leaks]
"""

import argparse
import gc
import itertools
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil
from playwright.sync_api import Locator

import inputwidgets as iw
from benchmarks.harness import machine, print_table
from tests.browser.jupyter import Server, Tab, chromium
from tests.panels.contract import ask, control, live_widgets, position_trait

STEPS, LARGE_STEPS, WARM_UP = 19, 9, 2
# Milliseconds: for one side's work to end before the other is timed, and between steps in a row.
PAUSE, IN_A_ROW = 400, 200
USUAL, LARGE = 200, 100_000
UPDATES = 1000
# After the warm-up, the caches of matplotlib and of the canvas may still grow by about this much.
MOST_MEGABYTES = 5


class Case(NamedTuple):
    """A panel on n values, the slider to step, and how many times quicker than `interact` it must be."""

    name: str
    slider: str
    target: int
    build: Callable[[int], object]


def service_times(n):
    return np.random.default_rng(1).gamma(3, 2, n)


CASES = [
    Case("RunsTestExplorer", "Step through", 3, lambda n: iw.RunsTestExplorer(service_times(n), step=5)),
    Case("HistogramBinner", "Bins", 4, lambda n: iw.HistogramBinner(service_times(n), bins=8)),
    Case(
        "ChiSquareBinMerger", "Cells", 3, lambda n: iw.ChiSquareBinMerger(service_times(n), "gamma", bins=8)
    ),
    Case("KSPlotter", "scale", 3, lambda n: iw.KSPlotter(service_times(n), "gamma")),
    Case(
        "GeneratorPlayground",
        "Turn",
        3,
        lambda n: iw.GeneratorPlayground(preset="randu", n=n, view="triples"),
    ),
    Case("GeneratorPlayground", "Step", 3, lambda n: iw.GeneratorPlayground(n=n)),
]

# From the key press until the browser has decoded a new picture and begun the frame that shows it.
# That picture must be the one that stays once the kernel has answered.
_TIME_STEPS = """async ([area, handle, count, apart]) => {
    // A picture that was drawn ahead lies over the kernel's.
    const picture = () => [...area.querySelectorAll('img')].at(-1);
    const bytes = async source => new Uint8Array(await (await fetch(source)).arrayBuffer()).join();
    const until = holds => new Promise((resolve, reject) => {
        const watcher = new MutationObserver(() => holds() && resolve(watcher.disconnect()));
        watcher.observe(area, {subtree: true, childList: true, attributeFilter: ['src']});
        if (holds()) resolve(watcher.disconnect());
        setTimeout(() => reject(new Error('The step gave no new picture.')), 60000);
    });
    const times = [];
    while (times.length < count) {
        const before = picture().src, start = performance.now();
        const changed = until(() => picture()?.src && picture().src !== before);
        handle.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight', bubbles: true}));
        await changed;
        const shown = picture().src;
        await picture().decode();
        await new Promise(requestAnimationFrame);
        times.push(performance.now() - start);
        await until(() => area.querySelectorAll('img').length === 1);
        if (await bytes(shown) !== await bytes(picture().src)) throw new Error('The picture did not stay.');
        await new Promise(resolve => setTimeout(resolve, start + apart - performance.now()));
    }
    return times;
}"""

_WATCH_DRAG = """area => {
    const log = window.dragLog = {pictures: [], values: []};
    const note = (element, attribute, times) => new MutationObserver(() => times.push(performance.now()))
        .observe(element, {attributeFilter: [attribute]});
    note(area.querySelector('img'), 'src', log.pictures);
    area.ownerDocument.addEventListener('mousemove', () => log.values.push(performance.now()), true);
}"""

_ASK_KERNEL = """async expression => {
    const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel;
    const reply = await kernel.requestExecute({code: '', silent: true, user_expressions: {expression}}).done;
    return reply.content.user_expressions.expression.data['text/plain'];
}"""

_BYTE_SUM = (
    """async image => new Uint8Array(await (await fetch(image.src)).arrayBuffer()).reduce((a, b) => a + b)"""
)


class Side(NamedTuple):
    """A picture and its slider. A panel draws ahead only for a slider that has the focus."""

    area: Locator
    handle: Locator
    focused: bool = True


class Bench:
    """A notebook that shows a panel, a twin whose slider never gets the focus, and their rival."""

    def __init__(self, browser, server):
        self.tab = Tab(browser, server, height=1080, watch_kernel=False)
        self.page = self.tab.page
        self._jitter = np.random.default_rng(1)
        self.tab.run(
            f"import sys; sys.path.insert(0, {str(Path(__file__).parents[1])!r})\n"
            "from benchmarks.panel_rival import interact_with\n"
            "from benchmarks.panel_speed import CASES, control, position_trait\n"
            "panels = []",
            "if panels: display(*panels)",
            "if panels and rival: interact_with(case.build(n), case.slider)",
        )

    def show(self, case, n, *, rival):
        self._run_in_kernel(
            "for panel in panels: panel.close()\n"
            f"case, n, rival = CASES[{CASES.index(case)}], {n}, {rival}\n"
            "panel, _ = panels = case.build(n), case.build(n); slider = control(panel, case.slider)"
        )
        for cell in (2, 3):
            self.page.evaluate(f"jupyterapp.shell.currentWidget.content.activeCellIndex = {cell}")
            self.page.evaluate("jupyterapp.commands.execute('notebook:run-cell').then(() => null)")
        self.sides = [
            Side(self.tab.panel(index).locator(".iw-canvas"), self.tab.handle(case.slider, index), focused)
            for index, focused in enumerate((True, False))
        ]
        if rival:
            other = self.page.locator(".widget-interact")
            self.sides.append(Side(other, other.locator(".noUi-handle")))
        for side in self.sides:
            side.area.locator("img").wait_for()

    def median_steps(self, steps):
        """In milliseconds, for each side. They take turns, to share the machine's load."""
        rounds = [[self._steps(side, 1)[0] for side in self.sides] for _ in range(WARM_UP + steps)]
        return np.median(rounds[WARM_UP:], axis=0)

    def median_in_a_row(self, steps):
        return np.median(self._steps(self.sides[0], WARM_UP + steps)[WARM_UP:])

    def _steps(self, side, count):
        self.page.wait_for_timeout(PAUSE)
        side.area.evaluate("area => area.scrollIntoView({block: 'center'})")
        if side.focused:
            side.handle.focus()
        # A press falls anywhere between two of the browser's frames.
        self.page.wait_for_timeout(PAUSE + self._jitter.uniform(0, 1000 / 60))
        elements = [side.area.element_handle(), side.handle.element_handle()]
        return self.page.evaluate(_TIME_STEPS, [*elements, count, IN_A_ROW])

    def drag(self):
        """Milliseconds from a drag's last move to its last picture, and whether that is the right one."""
        area, handle, _ = self.sides[0]
        area.evaluate(_WATCH_DRAG)
        handle.hover()
        track = handle.locator("xpath=ancestor::*[contains(@class, 'noUi-base')]").bounding_box()
        self.page.mouse.down()
        for share in (0.9, 0.3, 0.7):
            self.page.mouse.move(track["x"] + share * track["width"], track["y"], steps=20)
        self.page.mouse.up()
        self.page.wait_for_function(
            "performance.now() - Math.max(...dragLog.pictures, ...dragLog.values) > 1000"
        )
        log = self.page.evaluate("dragLog")
        in_browser = [
            round(float(handle.get_attribute("aria-valuenow"))),
            area.locator("img").evaluate(_BYTE_SUM),
        ]
        in_kernel = self.page.evaluate(
            _ASK_KERNEL, "[getattr(slider, position_trait(slider)), sum(panel._canvas.png)]"
        )
        return max(0, log["pictures"][-1] - log["values"][-1]), str(in_browser) == in_kernel

    def _run_in_kernel(self, code):
        self.page.evaluate(_ASK_KERNEL, f"exec({code!r}, globals()) or 0")


def step_rows(bench, case, misses):
    """A row of the table of steps, and one of the table of harder use."""
    bench.show(case, USUAL, rival=True)
    step, answer, theirs = bench.median_steps(STEPS)
    settled, right = bench.drag()
    bench.show(case, USUAL, rival=False)
    in_a_row = bench.median_in_a_row(STEPS)
    bench.show(case, LARGE, rival=False)
    large = bench.median_steps(LARGE_STEPS)
    if theirs / step < case.target:
        misses.append(f"{case.name} is {theirs / step:.1f} times quicker, not {case.target}.")
    # One answer may be under way at the release, and the last value takes another. A backlog takes dozens.
    if settled > 4 * answer or not right:
        misses.append(f"{case.name} does not settle at once on a drag's last value.")
    name = f"`{case.name}`", case.slider
    beside = (
        f"{theirs:.0f}",
        *(f for ours in (step, answer) for f in (f"{ours:.0f}", f"{theirs / ours:.1f}")),
    )
    return (
        (*name, case.target, *beside),
        (
            *name,
            f"{in_a_row:.0f}",
            f"{settled:.0f}",
            "yes" if right else "NO",
            *(f"{ms:.0f}" for ms in large),
        ),
    )


def leak_rows(cases, misses):
    def footprint():
        gc.collect()
        return np.array([live_widgets(), len(gc.get_objects()), psutil.Process().memory_info().rss / 1e6])

    for case in {case.name: case for case in reversed(cases)}.values():
        at_start = live_widgets()
        panel = case.build(USUAL)
        slider = control(panel, case.slider)
        trait = position_trait(slider)
        positions = itertools.cycle(getattr(slider, trait) + np.arange(1, 21))
        for update, position in zip(range(-60, UPDATES), positions, strict=False):
            if update == 0:
                before = footprint()
            ask(panel, slider)
            setattr(slider, trait, int(position))
        widgets, objects, megabytes = footprint() - before
        panel.close()
        left = live_widgets() - at_start
        if widgets or left or objects >= UPDATES or megabytes > MOST_MEGABYTES:
            misses.append(f"{case.name} leaks.")
        yield f"`{case.name}`", f"{widgets:+.0f}", f"{objects:+.0f}", f"{megabytes:+.1f}", left


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="measure only the panels whose name holds this")
    parser.add_argument("--part", choices=["steps", "leaks"], help="measure only this")
    options = parser.parse_args()
    cases = [case for case in CASES if options.only in case.name]
    misses = []
    print(machine(), end="\n\n")
    if options.part != "leaks":
        with tempfile.TemporaryDirectory() as folder, Server(folder) as server, chromium() as browser:
            bench = Bench(browser, server)
            steps, harder = zip(*(step_rows(bench, case, misses) for case in cases), strict=True)
            bench.tab.close()
        header = ["target", "`interact`, ms", "step, ms", "times quicker", "answer, ms", "times quicker"]
        print_table(["panel", "slider", *header], steps)
        header = [f"step at {1000 // IN_A_ROW} a second, ms", "drag settles in, ms", "on the last value"]
        header += [f"{what} on {LARGE:,} values, ms" for what in ("step", "answer")]
        print_table(["panel", "slider", *header], harder)
    if options.part != "steps":
        header = [
            f"after {UPDATES:,} updates",
            "widgets",
            "Python objects",
            "resident MB",
            "widgets left by `close()`",
        ]
        print_table(header, leak_rows(cases, misses))
    print("\n".join(misses) or "Every target is met.")
    return bool(misses)


if __name__ == "__main__":
    sys.exit(main())

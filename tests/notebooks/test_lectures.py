"""Every lecture runs cleanly, has a picture for every panel, and keeps to one class period."""

import re

import nbformat
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter

from inputwidgets.course.lectures import copy_lectures, lectures
from tests.notebooks.claims import CLAIMS, SHOWN

WIDGET = "application/vnd.jupyter.widget-view+json"
each_lecture = pytest.mark.parametrize("path", [lecture.path for lecture in lectures()], ids=lambda p: p.stem)


def test_the_course_has_its_thirteen_lectures():
    assert [int(lecture.path.name[:2]) for lecture in lectures()] == list(range(13))


@each_lecture
def test_it_runs_quietly_as_its_text_says_and_its_export_has_every_picture(path, tmp_path):
    copy_lectures(tmp_path)
    notebook = nbformat.read(path, 4)
    # Each exercise's folded solution must run too.
    for cell in list(notebook.cells):
        if cell.cell_type == "markdown" and "<details" in cell.source:
            solutions = re.findall(r"```python\n(.*?)```", cell.source, re.S)
            notebook.cells += [nbformat.v4.new_code_cell(code) for code in solutions]
    prose = " ".join(" ".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown").split())
    for sentence, check in CLAIMS.get(int(path.name[:2]), {}).items():
        assert sentence in prose
        notebook.cells.append(nbformat.v4.new_code_cell(f"{SHOWN}\nassert ({check}), {sentence!r}"))
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    panels = [output.data for output in outputs if WIDGET in output.get("data", {})]
    assert panels
    # JupyterLab saves no widget state unless asked to.
    notebook.metadata.pop("widgets")
    page = re.sub(r"\s|%0A", "", HTMLExporter().from_notebook_node(notebook)[0])
    assert all(re.sub(r"\s", "", panel["image/png"]) in page for panel in panels)


@each_lecture
def test_it_is_committed_clean_and_fits_a_class_period(path):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert all(cell.outputs == [] and cell.execution_count is None for cell in code)
    assert len(code) <= 25
    sentences = re.sub(r"```.*?```|\$[^$]*\$|<[^>]*>|\]\(.*?\)", "", prose, flags=re.S)
    words = re.findall(r"[A-Za-z][\w'’-]*", sentences)
    assert 800 <= len(words) <= 1700
    assert "<details" in prose
    assert not re.search(r"accepts? the null", prose, re.I)
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [link for link in links if not (path.parent / link).exists()] == []

"""The examples of the manual run."""

import json
import re
from pathlib import Path

import pytest

import rdm_symbolic as rdm
from rdm_symbolic.verification.report import verify

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    found = ((page, re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text("utf-8"))) for page in PAGES)
    return [
        pytest.param(text, id=f"{page.stem}-{n}") for page, texts in found for n, text in enumerate(texts)
    ]


@pytest.mark.parametrize("text", blocks("toml"))
def test_problem_files(text):
    assert verify(rdm.loads(text)).faults == []


@pytest.mark.parametrize("text", blocks("python"))
def test_python(text, tmp_path, monkeypatch):
    assert "assert " in text
    monkeypatch.chdir(tmp_path)
    exec(text, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    targets = re.findall(r"\]\(([\w./-]+\.(?:md|png|json|ipynb))(?:#[\w-]+)?\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_notebook():
    cells, names = json.loads((ROOT / "docs" / "example.ipynb").read_text("utf-8"))["cells"], {}
    for cell in (cell for cell in cells if cell["cell_type"] == "code"):
        exec("".join(cell["source"]), names)
    assert names["verdict"]
    assert "<math" in names["solution"]._repr_html_()

"""The Python blocks of the manual run, and print what it says they do."""

import doctest
import re
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^```(?:python|pycon)\n(.*?)^```", re.DOTALL | re.MULTILINE)
PAGES = [str(page.relative_to(ROOT))
         for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
         if BLOCK.search(page.read_text(encoding="utf-8"))]


def wrong_examples(text: str, page: str) -> int:
    """Runs a page's blocks in one namespace. A block with prompts is a doctest."""
    names: dict[str, object] = {}
    runner = doctest.DocTestRunner(verbose=False)
    wrong = 0
    for block in BLOCK.finditer(text):
        line = text.count("\n", 0, block.start(1))
        if block[1].startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(block[1], names, page, page, line)
            wrong += runner.run(test, clear_globs=False).failed
            names = test.globs
        else:
            exec(compile("\n" * line + block[1], page, "exec"), names)
    return wrong


def test_a_wrong_example_is_found() -> None:
    assert wrong_examples("```python\nx = 1\n```\n```python\n>>> x\n1\n>>> x\n2\n```", "page") == 1
    assert "docs/guides/python.md" in PAGES


@pytest.mark.parametrize("page", PAGES)
def test_page(page: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    assert wrong_examples((ROOT / page).read_text(encoding="utf-8"), page) == 0

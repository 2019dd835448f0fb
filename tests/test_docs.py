"""The examples in the README and the docs run as written, each page in an empty folder."""

import re
import shlex
from pathlib import Path

import pytest

import shipwave as sw

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), ROOT / "figures" / "README.md"]
BLOCK = re.compile(r"(?:<!-- (file|not run): ([^\n]*?) -->\s*)?^```(\w*)\n(.*?)^```", re.S | re.M)
EACH_PAGE = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def commands(block):
    lines = (shlex.split(line, comments=True) for line in block.replace("\\\n", " ").splitlines())
    return [words[1:] if words[0] == "scripts/run" else words for words in lines if words]


@EACH_PAGE
def test_examples_run(page, cli):
    names = {"__name__": "example"}
    for mark, name, language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if mark == "file":
            Path(name).write_text(block, encoding="utf-8")
        elif not mark and language == "python":
            exec(compile(block, page.name, "exec"), names)
        elif not mark and language == "sh":
            for program, *arguments in commands(block):
                assert program == "shipwave", f"Mark the block that runs {program} as not run."
                outcome = cli(*arguments)
                assert outcome.status == 0, (arguments, outcome.err)


@EACH_PAGE
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8").lower(), re.M)
            assert anchor in [re.sub(r"[^\w\- ]", "", title).replace(" ", "-") for title in titles]


@pytest.mark.parametrize("name", sw.__all__)
def test_every_public_name_is_in_the_reference(name):
    assert getattr(sw, name)
    assert re.search(rf"`{name}\b", (ROOT / "docs" / "python.md").read_text(encoding="utf-8"))

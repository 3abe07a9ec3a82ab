import re

import pytest

from tests.browser.tutorial import follow_tutorial
from tests.processes import environment, serving
from tests.support import ROOT

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_the_tutorial_can_be_followed_word_for_word(open_page, tmp_path):
    pictures = []
    with serving("serve", env=environment(tmp_path / "data"), log=tmp_path / "log") as server:
        used = follow_tutorial(server, open_page, lambda name, *_: pictures.append(name))

    text = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    # The tutorial puts in bold only what the reader must find on a page.
    assert set(re.findall(r"\*\*(.+?)\*\*", " ".join(text.split()))) - used == set()
    assert re.findall(r"\(tutorial/([\w-]+)\.png\)", text) == pictures

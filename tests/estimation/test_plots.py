from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest

from estimation import PLOTS, plot
from tests.estimation.examples import NAMES, full_training

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("name", PLOTS)
def test_each_plot_is_an_svg_that_says_its_data_is_synthetic(name):
    image = plot(full_training().report, name)
    assert ElementTree.fromstring(image).tag.endswith("svg")
    assert b"Synthetic data" in image


def test_threads_draw_the_same_png():
    report = full_training().report
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: plot(report, "by_sex", image_format="png"), range(2))
    assert first == second
    assert first.startswith(b"\x89PNG")


def test_an_affiliates_name_stays_text():
    image = plot(full_training().report, "affiliates", names={NAMES[0]: r"$\oops$ --><script>"})
    assert b"oops" in image
    assert not [each for each in ElementTree.fromstring(image).iter() if "script" in each.tag]


@pytest.mark.parametrize(
    ("default", "words"), [("trees", b"Gini importance"), ("constant", b"uses nothing")]
)
def test_the_weights_suit_the_model(default, words):
    image = plot(full_training().report | {"default": default, "synthetic": False}, "weights")
    assert words in image
    assert b"Synthetic data" not in image

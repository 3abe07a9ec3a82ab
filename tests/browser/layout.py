"""Finds what does not fit on a phone, a tablet or a laptop."""

WIDTHS = (390, 768, 1200)

# A table may scroll. A box that fades out, ends in an ellipsis or is unseen is cut on purpose.
_FIND = """() => {
  const found = [], root = document.documentElement;
  if (root.scrollWidth > root.clientWidth) found.push(`the page is ${root.scrollWidth} px wide`);
  const boxes = "body *:not(.table, .skip, pre, input, select, textarea)";
  for (const box of document.querySelectorAll(boxes)) {
    if (box.clientWidth <= 1 || box.scrollWidth <= box.clientWidth + 1) continue;
    const style = getComputedStyle(box);
    if (style.overflowX === "visible" || style.textOverflow === "ellipsis") continue;
    if (style.maskImage !== "none") continue;
    if (box.checkVisibility()) found.push(`cut off: ${box.outerHTML.slice(0, 80)}`);
  }
  return found;
}"""


def misfits(page):
    """Where the page scrolls sideways or cuts off its text, at each of the widths."""
    usual, found = page.viewport_size, []
    for width in WIDTHS:
        page.set_viewport_size({**usual, "width": width})
        found += [f"{page.url} at {width} px: {each}" for each in page.evaluate(_FIND)]
    page.set_viewport_size(usual)
    return found

"""What axe-core finds wrong with a part of a page, and what a reader sees in forced colours."""

import io
from pathlib import Path

from PIL import Image
from prerequisites import unavailable

_AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"


def violations(page, selector):
    """Each as its rule and the element that breaks it."""
    if not _AXE.exists():
        unavailable("axe-core is not installed. Run npm ci.")
    if not page.evaluate("'axe' in window"):
        page.add_script_tag(path=_AXE)
    assert page.locator(selector).count()
    found = page.evaluate("selector => axe.run(selector)", selector)["violations"]
    return [(rule["id"], node["html"][:200]) for rule in found for node in rule["nodes"]]


def contrast_within(element, border=4):
    """The difference between its lightest and darkest pixels, from 0 to 255, inside its border."""
    image = Image.open(io.BytesIO(element.screenshot())).convert("L")
    darkest, lightest = image.crop(
        (border, border, image.width - border, image.height - border)
    ).getextrema()
    return lightest - darkest

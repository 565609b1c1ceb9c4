import nbformat
import pytest
from lab import notebook_of
from visitor import build_site


@pytest.fixture(scope="session")
def small_site(tmp_path_factory):
    """A site with one empty notebook, in Eso2D."""
    folder = tmp_path_factory.mktemp("small")
    nbformat.write(notebook_of("", kernel="esokernel-eso2d"), folder / "empty.ipynb")
    return build_site(folder / "host/site", folder / "empty.ipynb")

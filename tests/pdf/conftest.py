import pytest
from sketching import Sketch


@pytest.fixture
def page(tmp_path):
    return Sketch(tmp_path / "sketch.pdf")

"""What the conformance suite and the tests of the machinery share."""

from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=15, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of source documents, which may not be redistributed and so lies beside the checkout."""
    folder = Path(__file__).parent.parent / "shared"
    if not (folder / "sources").is_dir():
        pytest.skip("the source documents are not in ../shared")
    return folder

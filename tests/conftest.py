import uuid
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _away_from_the_users_data(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MGCORE_DATA", str(tmp_path_factory.mktemp("data")))
        yield tmp_path_factory.mktemp("data-of-tests")


@pytest.fixture(autouse=True)
def data_folder(_away_from_the_users_data):
    """Each test's own, so that none resumes another's project. It is made when it is written to."""
    folder = _away_from_the_users_data / uuid.uuid4().hex
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MGCORE_DATA", str(folder))
        yield folder


@pytest.fixture(scope="session")
def shared():
    """Other people's data and reference results, kept beside the checkout when they are at hand."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "reference").is_dir():
        pytest.skip("the third-party data is not beside the checkout")
    return folder

import pytest

from tests.released.runs import project_folder


@pytest.fixture(scope="module")
def in_project_folder():
    with project_folder():
        yield

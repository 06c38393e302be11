import pytest

from support.files import Read, written


@pytest.fixture
def read(tmp_path):
    return lambda content, **options: Read(written(tmp_path, content), **options)

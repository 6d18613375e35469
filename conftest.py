"""Shared by the tests and the doctests."""

import os

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# Matrices here are tiny, and BLAS threads would only fight the parallel test workers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def cache_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("THQAOA_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"

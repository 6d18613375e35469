import errno
import importlib
import sys

import pytest
from numba.core.caching import IndexDataCacheFile

KERNEL = "from thqaoa_core.support.jit import kernel\n{}\n@kernel\ndef {}():\n    return {}\n"


@pytest.fixture
def call(tmp_path, monkeypatch):
    """Calls a kernel that uses one from another file, as a new process would."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "outer_kernel.py").write_text(
        KERNEL.format("from inner_kernel import inner", "outer", "inner()")
    )

    def run(value=None):
        if value:
            (tmp_path / "inner_kernel.py").write_text(KERNEL.format("", "inner", value))
        for name in ("inner_kernel", "outer_kernel"):
            sys.modules.pop(name, None)
        importlib.invalidate_caches()
        outer = importlib.import_module("outer_kernel").outer
        return outer(), bool(outer.stats.cache_hits)

    return run


def test_a_kernel_is_cached_until_one_that_it_calls_changes(call):
    assert [call(1), call(), call(2), call()] == [(1, False), (1, True), (2, False), (2, True)]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_an_emptied_cache_file_is_made_again(call, tmp_path, suffix):
    call(1)
    for path in tmp_path.rglob(f"*.{suffix}"):
        path.write_bytes(b"")
    assert [call(), call()] == [(1, False), (1, True)]


def test_a_full_disk_neither_stops_a_run_nor_revives_old_code(call):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    call(1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(IndexDataCacheFile, "_save_data", fail)
        assert call(2) == (2, False)
    assert call() == (2, False)

import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

GROUPS = sorted(
    path.stem
    for path in Path(__file__).parent.glob("*.py")
    if "\ndef main(" in path.read_text("utf-8")
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(GROUPS):
        sys.exit(f"There is no group {min(unknown)}. Choose from {', '.join(GROUPS)}.")
    for group in sys.argv[1:] or GROUPS:
        print(f"\n## {group}", flush=True)
        with tempfile.TemporaryDirectory() as empty:
            os.environ["THQAOA_CACHE_DIR"] = empty
            import_module(f"benchmarks.{group}").main()

import os
import sys
import tempfile
from importlib import import_module

GROUPS = ("app", "counting", "mixers", "estimates", "calibration", "reading", "studies", "room")

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(GROUPS):
        sys.exit(f"There is no group {min(unknown)}. Choose from {', '.join(GROUPS)}.")
    for group in sys.argv[1:] or GROUPS:
        print(f"\n## {group}", flush=True)
        with tempfile.TemporaryDirectory() as empty:
            os.environ["THQAOA_CACHE_DIR"] = empty
            import_module(f"benchmarks.{group}").main()

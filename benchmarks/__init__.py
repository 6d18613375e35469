"""Speed, memory and calibration. Run `python -m benchmarks`, alone on the machine."""

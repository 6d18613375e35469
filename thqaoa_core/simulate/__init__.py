"""From a schedule to a state: the Grover recurrence, the mixers, results and samples."""

"""One folder for all that only one page uses."""

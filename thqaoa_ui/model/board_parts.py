"""The names by which a page or a lesson picks parts of the board."""

CONTROLS = ("threshold", "rounds", "beta", "gamma", "play", "best", "angles", "family", "pin")
PLOTS = ("rounds", "profile", "regions", "chances")
READOUTS = ("ratio", "r", "needed", "chance", "optimal", "angles")

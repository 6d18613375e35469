"""What a visitor has chosen, and its stored forms."""

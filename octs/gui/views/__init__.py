"""The docks that show a solved model."""

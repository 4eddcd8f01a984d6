"""OCTS: design wave energy converters."""

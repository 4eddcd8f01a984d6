"""The Quick estimate page."""

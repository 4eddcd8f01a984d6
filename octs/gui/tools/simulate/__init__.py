"""The Simulate page: the time domain in the window."""

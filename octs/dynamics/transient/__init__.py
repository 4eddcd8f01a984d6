"""The time domain: fitted radiation memory, non-linear ports, and the march through time."""

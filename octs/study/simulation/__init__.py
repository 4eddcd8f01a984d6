"""A model in the time domain: one run, and the studies that are made of many."""

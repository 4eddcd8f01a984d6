"""ACE, the surface-area metric, LCOE and HPQ in the window."""

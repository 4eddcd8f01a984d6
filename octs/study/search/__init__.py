"""Work that takes many evaluations: sweeps, optimisation, sensitivities and comparisons."""

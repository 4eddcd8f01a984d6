"""Wave climates: the shipped sites, and the files that users bring."""

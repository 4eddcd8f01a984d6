"""The pages for work that takes many evaluations."""

"""Forms for the model's tables, generated from their schemas."""

"""The tables of the model file, as they are once their expressions are evaluated."""

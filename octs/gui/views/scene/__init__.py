"""A device in the water, painted in three dimensions without OpenGL."""

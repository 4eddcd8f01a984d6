"""The shapes that a body can have, one to a file."""

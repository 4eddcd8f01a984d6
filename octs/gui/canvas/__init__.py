"""The node canvas. It draws the model, and turns gestures into edits of it."""

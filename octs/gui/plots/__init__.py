"""The one plot widget, and the plain data that it draws."""

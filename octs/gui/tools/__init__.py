"""The pages, dialogs and menu commands that work on the open model."""

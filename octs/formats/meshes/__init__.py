"""Surface meshes from CAD and from panel codes."""

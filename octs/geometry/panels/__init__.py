"""From solids to the flat panels of a boundary-element solve."""

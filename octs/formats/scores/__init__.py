"""Files that scores are computed from: curves, bills of materials, powers and tank records."""

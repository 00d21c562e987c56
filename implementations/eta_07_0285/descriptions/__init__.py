"""The names, sizes and materials of the post bases."""

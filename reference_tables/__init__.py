"""The dataset: versioned CSV tables, their ids, and how to load them."""

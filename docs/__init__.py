"""The manual, and the generator of the reference pages."""

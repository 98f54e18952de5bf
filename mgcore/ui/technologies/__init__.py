"""The Technologies page."""

"""The Site and load page."""

"""The Site and load page's own controls."""

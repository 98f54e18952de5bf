"""The controls and tabs of the Dispatch page."""

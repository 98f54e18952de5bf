"""The Lifetime and finance page."""

"""Questions that take many sizings or many years to answer."""

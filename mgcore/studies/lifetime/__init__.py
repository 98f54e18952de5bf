"""Every year of a project: ageing, staged building and the business case."""

"""The plant for one year: renewables, operation, costs and objectives."""

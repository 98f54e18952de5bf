"""Many sites, one a row, sized on local cores or on a cluster."""

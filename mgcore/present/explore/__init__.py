"""The Explore page: comparisons and trade-offs."""

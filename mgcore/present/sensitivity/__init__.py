"""The Sensitivity and Break-even pages: one input moved at a time."""

"""mgcore."""

"""The years ahead: every year, building in stages, the business case, risk and portfolios."""

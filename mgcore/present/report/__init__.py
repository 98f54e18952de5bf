"""Reports: one set of contents, as PDF, HTML or a workbook."""

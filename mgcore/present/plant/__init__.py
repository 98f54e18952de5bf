"""One plant: the Overview, Technologies and Sizing pages."""

"""Services that erase or export personal data, and record that on the trail."""

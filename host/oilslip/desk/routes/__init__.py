"""A module for each view. The routes serve the page alone and may change in any release."""

"""A file per screen. Each draws 8 rows of 21 characters and takes keys."""

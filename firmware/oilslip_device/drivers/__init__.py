"""Drivers. Each is handed its bus and meets one of the interfaces in `ports`."""

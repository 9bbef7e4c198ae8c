"""The handheld's firmware: screens, event loop, storage, link server and drivers."""

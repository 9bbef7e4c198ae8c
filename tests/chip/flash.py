"""A board's littlefs, read from outside."""

from littlefs import LittleFS, UserContext


def read_files(data):
    """Contents by path."""
    context = UserContext(buffer=bytearray(data))
    drive = LittleFS(context, block_size=4096, block_count=len(data) // 4096)
    found = {}
    for folder, _, names in drive.walk("/"):
        for name in names:
            with drive.open(f"{folder}/{name}", "rb") as file:
                found[f"{folder}/{name}".lstrip("/")] = file.read()
    return found

"""The typing guard: a dropped or doubled digit makes one height stand alone."""


def doubtful(heights: list[int | None]) -> list[int]:
    """Indexes of heights over 3 times, or under a third of, all four measured neighbours."""
    found = []
    for index in range(2, len(heights) - 2):
        height, beside = heights[index], heights[index - 1]
        # Nearly every height is cleared by its first neighbour, which keeps the review quick.
        if height is None or beside is None or (height <= 3 * beside and beside <= 3 * height):
            continue
        near = heights[index - 2 : index] + heights[index + 1 : index + 3]
        measured = [other for other in near if other is not None]
        if len(measured) == 4 and (height > 3 * max(measured) or 3 * height < min(measured)):
            found.append(index)
    return found

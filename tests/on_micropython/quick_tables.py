"""Reads table files as the chip does, and prints what came of each step.

The argument is a data folder, and stdin a JSON list of steps. Each names a file to put there as the
lab's saturates table, or null for none, and says whether that happens after the table was checked.
With a second argument, the table that is in force is read ahead before each step.
"""

import json
import sys

from oilslip_core.errors import InputError
from oilslip_device.storage import files
from oilslip_device.storage.library import Library

library = Library(sys.argv[1])
library.quick = True
files.make_folder(library.tables)
own = library.own_table("saturates")


def put(path):
    if not path:
        files.remove(own)
        return
    with open(path, "rb") as source:
        files.write_whole(own, source.read())


for path, after_the_check in json.loads(sys.stdin.read()):
    try:
        if sys.argv[2:]:
            library.read_table_ahead("saturates", False)
        if not after_the_check:
            put(path)
        table = library.table("saturates")
        if after_the_check:
            put(path)
            if library._file:
                library._file.release()  # or a desktop would go on reading the old file
        found = {"reader": type(table).__name__, "checksum": table.checksum, "name": table.name}
        found["matrices"] = {
            label: list(map(list, table.matrix(label))) for label in table.labels()
        }
        found["fields"] = table.fields
        print(json.dumps(found))
    except InputError as error:
        print(json.dumps({"refused": str(error)}))

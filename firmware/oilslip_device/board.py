"""The parts that a board's `main.py` hands to `app.run`."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from oilslip_core.ports import PrinterPort
    from oilslip_device.ports import Clock, Display, Keys, LinkPort


class Board:
    def __init__(
        self,
        name: str,
        keys: "Keys",
        display: "Display",
        printer: "PrinterPort",
        link: "LinkPort",
        clock: "Clock",
        data_folder: str,
        serial_number: bytes,
    ) -> None:
        self.name = name
        self.keys = keys
        self.display = display
        self.printer = printer
        self.link = link
        self.clock = clock
        self.data_folder = data_folder
        self.serial_number = serial_number

def test_the_printer_port_takes_only_what_it_can_send_at_once(on_micropython):
    script = """
        from oilslip_device.drivers.uart_printer import UartPrinter
        uart = Uart()
        printer = UartPrinter(uart, 9600, busy=lambda: 0)
        printer.set_baud(9600)
        printer.set_baud(19200)
        printer.set_baud(19200)
        report([printer.write(b"x" * 500), printer.write(b"y"), uart.bauds, printer.busy()])
        uart.sending, uart.incoming = b"", b"ok"
        report([printer.write(b"y"), printer.read().decode(), printer.read().decode()])
    """
    assert on_micropython(script) == [[32, 0, [19200], False], [1, "ok", ""]]


def test_the_usb_link_passes_every_byte_and_then_does_not_wait(on_micropython):
    script = """
        from oilslip_device.drivers.usb_link import UsbLink
        link = UsbLink(sys.stdin.buffer, sys.stdout.buffer)
        data = b""
        while len(data) < 256:
            data += link.read()
        link.write(json.dumps([list(data), len(link.read())]).encode())
        link.release()
    """
    assert on_micropython(script, stdin=bytes(range(256))) == [[list(range(256)), 0]]


def test_the_clock_counts_across_a_wrap_and_never_sleeps_long(on_micropython):
    script = """
        from oilslip_device.drivers.clock import Clock
        clock = Clock()
        start = clock.ticks()
        time.now += 100
        for ms in (0, -5, 1, None, 60000):
            clock.idle(ms)
            report(clock.since(start))
    """
    assert on_micropython(script) == [100, 100, 101, 104, 107]

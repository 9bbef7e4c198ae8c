"""What a user does on the desk's page."""

_DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
  document.querySelector(".view").dispatchEvent(event);
}"""


def go(page, view):
    page.get_by_role("navigation").get_by_role("link", name=view).click()


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()


def drop(page, name, data):
    go(page, "Files")
    page.get_by_text("Drop a peak table or a run here").wait_for()
    page.evaluate(_DROP, [name, list(data)])


def paste(page, target, text):
    page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    target.press("ControlOrMeta+v")

from urllib.parse import urlsplit

from playwright.sync_api import expect

from browser_steps import drop, go, press

NAME = "</svg><img src=x onerror=alert(1)>&amp;"


def test_names_stay_text_wherever_they_are_shown(page):
    drop(page, "<b onclick=alert(2)>.csv", f"sample,nC17,nC18\n{NAME},1,2\n=1+1,3,4\n".encode())
    expect(page.get_by_role("heading", level=1)).to_have_text("<b onclick=alert(2)>.csv")
    press(page, "Save all 2")
    page.get_by_text("Saved 2 records.").wait_for()
    go(page, "Records")
    press(page, NAME)
    record = page.get_by_role("region", name="Open record")
    expect(record.get_by_role("heading")).to_have_text(NAME)
    assert record.get_by_role("img").evaluate("(img) => img.decode().then(() => img.naturalWidth)")
    with page.expect_download() as plot:
        press(record, "Save plot")
    assert "&lt;/svg&gt;&lt;img" in plot.value.path().read_text()
    page.get_by_label("Tick this page").check()
    for button in ("Compare", "Correct"):
        press(page, button)
        expect(page.get_by_role("dialog")).to_contain_text("</svg><img")
        assert page.locator("[onerror], [onclick], b").count() == 0
        page.keyboard.press("Escape")


def test_a_correction_outlasts_the_page_and_a_change_of_port(page, desk):
    drop(page, "a.csv", b"sample,nC17,nC18,Pr\nW-1,10,8,5\n")
    press(page, "Save")
    page.get_by_role("link", name="Saved · open it").click()
    press(page, "Correct")
    page.get_by_label("C17", exact=True).fill("20")
    expect(page.get_by_role("dialog")).to_contain_text("Pr/nC17 0.25")
    page.goto("about:blank")
    desk.close()
    desk.start()
    page.goto(f"{desk.address}#records")
    press(page, "Continue")
    expect(page.get_by_label("C17", exact=True)).to_have_value("20")
    page.get_by_role("button", name="Save as a new revision").dblclick()
    expect(page.get_by_role("region", name="Open record").get_by_role("listitem")).to_have_count(2)


def test_what_is_typed_after_the_desk_has_stopped_is_there_when_it_is_back(page, desk, complaints):
    go(page, "Tables")
    page.get_by_text("Nothing changes until you install").wait_for()
    cell = page.get_by_label("alkanes, Σ71")
    desk.close()
    cell.fill("0.53")
    expect(page.get_by_text("The desk has stopped")).to_be_visible()
    desk.start(urlsplit(desk.address).port)
    page.goto(f"{desk.address}#tables")
    expect(cell).to_have_value("0.53")
    complaints[:] = [one for one in complaints if "ERR_CONNECTION_REFUSED" not in one]


def test_a_wrong_token_shows_nothing_and_locks_nobody_out(page, desk):
    other = page.context.new_page()
    other.goto(f"{desk.address}x#records")
    expect(other.get_by_text("Open the address that oilslip desk printed")).to_be_visible()
    assert "token" not in page.url
    go(page, "Records")
    expect(page.get_by_text("No records yet")).to_be_visible()

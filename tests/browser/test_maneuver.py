from pathlib import Path

from closepass.messages import load

# A slow browser: it fetches the page, and says only later that it is ready. The plan is made meanwhile.
_SLOW_TO_BE_READY = """
const send = WebSocket.prototype.send
let ready = null
WebSocket.prototype.send = function (data) {
    if (String(data).includes("PATCH-DOC")) ready ??= new Promise((go) => setTimeout(go, 1500))
    ready ? ready.then(() => send.call(this, data)) : send.call(this, data)
}
"""
_WAITING_IS_SHOWN = """() => [...Bokeh.documents[0].all_models].some(
    (box) => box.visible && box.children?.some?.((plot) => /least burn/.test(plot.title?.text))
)"""


def test_shows_the_plan_for_all_the_satellites_events_and_hands_it_over(tab, samples_server, sample_data):
    (event,) = load(sample_data / "messages" / "stays-red").events
    tab.page.add_init_script(_SLOW_TO_BE_READY)
    page = tab.open(samples_server, event=event.id, view="maneuver")
    tab.sees("That reaches the target of")
    tab.sees("All 3")
    page.wait_for_function(_WAITING_IS_SHOWN)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download OPM").click()
    assert "MAN_EPOCH_IGNITION" in Path(download.value.path()).read_text()
    page.get_by_role("button", name="Map", exact=True).click()
    tab.sees("Check this burn")

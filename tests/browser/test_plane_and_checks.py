# Hubble and a Diamant rocket body: NASA's 2-D Pc is 1.862e-05 and its 3-D Pc 4.734e-05.
BENT = "2017-20580-20230613T001923"
SCALE = """() => {
    const plot = [...Bokeh.documents[0].all_models].find(model => model.x_range && model.tags.length)
    const [x, y] = [plot.x_range, plot.y_range].map(range => range.end - range.start)
    return [plot.title.text, x / plot.inner_width / (y / plot.inner_height), Math.min(x, y)]
}"""


def test_the_plane_says_when_it_is_stretched_and_is_otherwise_true(tab, real_server):
    page = tab.open(real_server, event=BENT, view="plane")
    tab.sees("Pc is 4.7e-5 (curved 2-D).")
    tab.sees("bent along the orbit")
    page.wait_for_function(f"() => /^Stretched \\d+ times vertically/.test(({SCALE})()[0])")
    page.get_by_role("button", name="Zoom to disc").click()
    page.wait_for_function(f"() => Math.abs(({SCALE})()[1] - 1) < 0.01")
    assert page.evaluate(SCALE)[0] == "True scale"
    assert 3 <= round(page.evaluate(SCALE)[2] / 2 / 10, 6) <= 12  # radii from the middle to the nearer edge


def test_monte_carlo_runs_from_the_checks_view(tab, real_server):
    page = tab.open(real_server, event=BENT, view="checks")
    tab.sees("at the radius in use")
    page.get_by_role("button", name="Monte Carlo").click()
    tab.sees("confirms the headline, 4.7e-5")

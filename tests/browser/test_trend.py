import closepass
from tests.samples import sample_event


def press(tab, label):
    tab.page.get_by_role("button", name=label, exact=True).filter(visible=True).click()


def test_a_hubble_event_shows_its_peak_and_follows_the_decision_time(tab, real_server, reference_data):
    events = closepass.load(reference_data / "nasa" / "pc_histories.csv").events
    event = next(
        each
        for each in events
        if each.latest.days_to_tca > 2.5 and sum(update.pc_reported > 1e-8 for update in each.updates) >= 4
    )
    trend = closepass.assess(event).trend
    page = tab.open(real_server, view="trend", event=event.id)
    tab.sees(trend.summary)
    tab.sees("The fitted parabola is highest")
    page.get_by_label("Decision, days before TCA").fill("1")
    page.keyboard.press("Enter")
    tab.sees(closepass.assess(event, decision_days=1).trend.summary)
    press(tab, "Miss distance")
    tab.sees("only a Pc")


def test_the_outlook_and_the_backtest_of_the_samples(tab, samples_server):
    tab.open(samples_server, view="trend", event=sample_event("diluted").id)
    press(tab, "Physical outlook")
    tab.sees("assumes that the covariances are honest")
    tab.view("Backtest")
    press(tab, "Run the backtest")
    tab.sees("These events are simulated")
    press(tab, "Reliability and ROC")
    tab.sees("Honest chances")

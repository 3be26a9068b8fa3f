// The browser's side of `widgets/pulse.py`. When the server's heartbeats stop, it disables the page and shows a banner.
// It reloads the page if the server is back but the websocket is not, and keeps any unsent notes across that reload.

const TICK_MS = 1000;
const MOST_SILENCE_MS = 7000;
// A tab that has just woken up, or was busy, may have beats waiting. It gets this many ticks to receive them.
const LEAST_MISSED_TICKS = 2;
const PROBE_TIMEOUT_MS = 4000;
// If the server answers requests for this long while no beat arrives, the websocket is dead, as after a change of network.
const DEAD_SOCKET_MS = 8000;
const DRAFTS = `closepass drafts ${location.pathname}`;

function* textAreas(root = document) {
  for (const element of root.querySelectorAll("*")) {
    if (element instanceof HTMLTextAreaElement) yield element;
    if (element.shadowRoot) yield* textAreas(element.shadowRoot);
  }
}

function draftKey(area) {
  return `${new URLSearchParams(location.search).get("event")} ${area.labels[0]?.textContent}`;
}

// Put each saved draft back into its text box, once that box is on the page and if it is empty.
function restore(drafts) {
  for (const area of textAreas()) {
    const key = draftKey(area);
    if (!(key in drafts) || area.value) continue;
    area.value = drafts[key];
    delete drafts[key];
    for (const name of ["input", "change"]) area.dispatchEvent(new Event(name, { bubbles: true }));
    sessionStorage.setItem(DRAFTS, JSON.stringify(drafts));
  }
}

// Ask for the metadata, because asking for the page would open a session. A proxy answers 5xx if the server is down.
async function serverAnswers() {
  const address = `${location.pathname.replace(/\/$/, "")}/metadata`;
  const options = { cache: "no-store", redirect: "manual", signal: AbortSignal.timeout(PROBE_TIMEOUT_MS) };
  try {
    return (await fetch(address, options)).status < 500;
  } catch {
    return false;
  }
}

export function render({ model }) {
  const drafts = JSON.parse(sessionStorage.getItem(DRAFTS) ?? "{}");
  const banner = Object.assign(document.createElement("aside"), { id: "disconnected", role: "alert" });
  const title = document.title;
  let [lastBeat, missedTicks, closed, probing, answeringSince, focused] = [Date.now(), 0, false, false, null, null];

  function setConnected(connected) {
    if (connected !== banner.isConnected) return;
    if (!connected) {
      focused = document.activeElement;
      while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
    }
    banner.remove();
    for (const part of document.body.children) part.inert = !connected;
    document.title = connected ? title : `Disconnected · ${title}`;
    answeringSince = null;
    if (connected) return focused?.focus();
    const since = new Date(lastBeat).toISOString().slice(0, 16).replace("T", " ");
    banner.textContent = `Disconnected from the server since ${since} UTC. Nothing here is current. Reconnecting…`;
    document.body.append(banner);
  }

  async function probe() {
    probing = true;
    answeringSince = (await serverAnswers()) ? (answeringSince ?? Date.now()) : null;
    probing = false;
    if (banner.isConnected && answeringSince && (closed || Date.now() - answeringSince > DEAD_SOCKET_MS)) {
      clearInterval(timer);
      location.reload();
    }
  }

  const timer = setInterval(() => {
    missedTicks += 1;
    if (missedTicks > LEAST_MISSED_TICKS && Date.now() - lastBeat > MOST_SILENCE_MS) setConnected(false);
    if (banner.isConnected && !probing) probe();
    if (!banner.isConnected && Object.keys(drafts).length > 0) restore(drafts);
  }, TICK_MS);

  model.on("msg:custom", () => {
    [lastBeat, missedTicks] = [Date.now(), 0];
    setConnected(true);
  });
  Bokeh.documents[0].on_event("connection_lost", () => {
    closed = true;
    setConnected(false);
  });
  addEventListener("pagehide", () => {
    if (!banner.isConnected) return;
    for (const area of textAreas()) if (area.value) drafts[draftKey(area)] = area.value;
    sessionStorage.setItem(DRAFTS, JSON.stringify(drafts));
  });
}

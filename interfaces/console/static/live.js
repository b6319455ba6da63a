// Keeps parts of a page up to date, by fetching the page again. Such a part has an
// id, and either data-refresh="SECONDS" or data-stream="ADDRESS".

const slowestSeconds = 20;

// poll asks less often while nothing changes, and ends once the server stops marking the part.
async function poll(region) {
  const refresh = refresher(region);
  for (let pause = Number(region.dataset.refresh); pause > 0; ) {
    await new Promise((resolve) => setTimeout(resolve, pause * 1000));
    if (document.hidden) continue;
    pause = (await refresh()) ? Number(region.dataset.refresh) : Math.min(pause * 1.5, slowestSeconds);
  }
}

// follow refreshes on each message of a stream. A hidden tab lets go of its stream,
// since a browser opens only six connections to one server.
function follow(region) {
  const refresh = refresher(region);
  const toggle = document.getElementById("live");
  let source, retry;
  const connect = () => {
    source?.close();
    clearTimeout(retry);
    if (document.hidden || toggle.ariaPressed !== "true") return;
    source = new EventSource(region.dataset.stream);
    source.onmessage = refresh;
    source.onerror = () => {
      source.close();
      refresh();
      retry = setTimeout(connect, 3000);
    };
  };
  toggle.hidden = false;
  toggle.addEventListener("click", () => {
    toggle.ariaPressed = String(toggle.ariaPressed !== "true");
    toggle.textContent = toggle.ariaPressed === "true" ? "Live" : "Paused";
    connect();
  });
  document.addEventListener("visibilitychange", connect);
  connect();
}

// refresher returns a function that refreshes a part, and says whether it changed.
function refresher(region) {
  let shown = region.innerHTML;
  let latest = 0;
  return async () => {
    const turn = ++latest;
    const fresh = await fetchAgain(region.id);
    // An answer that was overtaken is dropped, and text that is being copied stays.
    if (!fresh || turn !== latest || String(getSelection())) return false;
    Object.assign(region.dataset, { refresh: 0 }, fresh.dataset);
    if (fresh.innerHTML === shown) return false;
    shown = fresh.innerHTML;
    replaceContent(region, fresh);
    return true;
  };
}

async function fetchAgain(id) {
  try {
    const response = await fetch(location.href);
    if (response.redirected) location.assign(response.url); // The session has ended.
    return new DOMParser().parseFromString(await response.text(), "text/html").getElementById(id);
  } catch {
    return null; // The service may be restarting.
  }
}

// replaceContent keeps what the visitor has opened, and where the keyboard is.
function replaceContent(region, fresh) {
  const details = [...region.querySelectorAll("details[id]")].map(({ id, open }) => ({ id, open }));
  const controls = (element) => [...(element?.querySelectorAll("a, button, summary") ?? [])];
  const anchor = region.contains(document.activeElement) ? document.activeElement.closest("[id]") : null;
  const place = controls(anchor).indexOf(document.activeElement);
  for (const row of fresh.querySelectorAll("tr[id]")) row.classList.toggle("new", !document.getElementById(row.id));

  region.replaceChildren(...fresh.childNodes);
  for (const { id, open } of details) document.getElementById(id)?.toggleAttribute("open", open);
  if (anchor) controls(document.getElementById(anchor.id))[place]?.focus({ preventScroll: true });
}

document.querySelectorAll("[data-refresh]").forEach(poll);
document.querySelectorAll("[data-stream]").forEach(follow);

// Conveniences for every page. Nothing depends on them.

// The server shows times in the zone that this cookie names.
const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
document.cookie = `orderlog_zone=${zone}; path=/admin; max-age=31536000; samesite=lax`;

// "/" goes to the page's own search field, or else to the one in the sidebar.
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target.matches("input, textarea, select")) return;
  const field = document.querySelector("main [name=q]") ?? document.querySelector("[name=q]");
  if (!field) return;
  event.preventDefault();
  field.focus();
  field.select();
});

addEventListener("click", (event) => {
  if (event.target.closest("a, button, input, summary") || String(getSelection())) return;
  event.target.closest(".linked")?.querySelector("a")?.click();
});

// On a phone the sections scroll sideways.
const sections = document.querySelector(".sidebar nav");
const current = sections?.querySelector("[aria-current]");
if (current) sections.scrollLeft = current.offsetLeft - (sections.clientWidth - current.offsetWidth) / 2;

// An element with an id and data-refresh="SECONDS" is fetched again for as long as
// the server marks it so, and less often while it stays the same.
const slowestSeconds = 20;

async function keepFresh(region) {
  let shown = region.innerHTML;
  for (let pause = Number(region.dataset.refresh); pause > 0; ) {
    await new Promise((resolve) => setTimeout(resolve, pause * 1000));
    if (document.hidden || String(getSelection())) continue;
    pause = Math.min(pause * 1.5, slowestSeconds);
    const fresh = await fetchAgain(region.id);
    if (!fresh) continue;
    if (fresh.innerHTML !== shown) {
      shown = fresh.innerHTML;
      pause = Number(fresh.dataset.refresh);
      replaceContent(region, fresh);
    }
    if (!fresh.dataset.refresh) return;
  }
}

async function fetchAgain(id) {
  try {
    const response = await fetch(location.href);
    if (response.redirected) location.reload(); // The session has ended.
    return new DOMParser().parseFromString(await response.text(), "text/html").getElementById(id);
  } catch {
    return null; // The service may be restarting.
  }
}

// replaceContent keeps what the visitor has opened, and where the keyboard is.
function replaceContent(region, fresh) {
  const opened = [...region.querySelectorAll("details[id][open]")].map((details) => details.id);
  const controls = (element) => [...element.querySelectorAll("a, button, summary, input")];
  const focused = document.activeElement;
  const anchor = region.contains(focused) && focused.closest("[id]");
  const place = anchor && controls(anchor).indexOf(focused);

  region.replaceChildren(...fresh.childNodes);
  for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
  if (anchor) controls(document.getElementById(anchor.id) ?? region)[place]?.focus({ preventScroll: true });
}

document.querySelectorAll("[data-refresh]").forEach(keepFresh);

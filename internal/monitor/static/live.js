// Keeps the element #live current by fetching the page again.
"use strict";

const interval = 1500;
let shown = document.getElementById("live")?.innerHTML;
let pressing = false;
addEventListener("pointerdown", () => (pressing = true));
for (const event of ["pointerup", "pointercancel"]) {
  addEventListener(event, () => (pressing = false));
}

function swap(live, next) {
  const scrolled = live.querySelector(".scroll")?.scrollLeft ?? 0;
  const focusable = () => [...live.querySelectorAll("a, button")];
  const focused = focusable().indexOf(document.activeElement);
  shown = next.innerHTML;
  live.replaceChildren(...next.childNodes);
  live.querySelector(".scroll")?.scrollTo(scrolled, 0);
  focusable()[focused]?.focus({ preventScroll: true });
}

async function update() {
  const live = document.getElementById("live");
  if (!document.hidden) {
    try {
      // The origin leaves out any password in the address, which fetch would refuse.
      const response = await fetch(location.origin + (live.dataset.from ?? location.pathname + location.search));
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      // Of a sweep that has been deleted, the page says so.
      const next = page.querySelector(response.status === 404 ? "main" : "#live");
      document.getElementById("stale").hidden = next !== null;
      // A swap would undo a click or a selection that is under way.
      if (next && next.innerHTML !== shown && !pressing && getSelection().isCollapsed) {
        swap(live, next);
      }
    } catch {
      document.getElementById("stale").hidden = false;
    }
  }
  setTimeout(update, interval);
}

if (shown !== undefined) {
  setTimeout(update, interval);
}

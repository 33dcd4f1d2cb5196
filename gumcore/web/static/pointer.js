// A message may come or go between the press and the release of the mouse, and move the control
// away from under it. The browser would then make no click of the two.

const STILL = 5; // pixels

let press;

addEventListener("pointerdown", ({ target, button, clientX, clientY }) => {
  const control = button === 0 && target.closest("button, summary, a[href], label, [type=checkbox]");
  press = control && { control, clientX, clientY, keys: control.dataset.keys };
});

addEventListener("pointerup", ({ target, clientX, clientY }) => {
  if (!press) return;
  const { control, keys } = press;
  const isStill = Math.hypot(clientX - press.clientX, clientY - press.clientY) < STILL;
  press = null;
  if (isStill && !control.contains(target) && control.dataset.keys === keys) control.click();
});

// A menu closes at any click but that which opens it, and at Escape.
addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.firstElementChild.contains(target)) close(menu);
  }
}, true);

addEventListener("keydown", ({ key }) => key === "Escape" && document.querySelectorAll(".menu[open]").forEach(close));

function close(menu) {
  if (menu.contains(document.activeElement)) menu.firstElementChild.focus();
  menu.open = false;
}

// Which page is in view, and the way to another.

import { tell } from "./server.js";

export const pages = {}; // by the id of their section

export function currentPage() {
  return pages[currentName()];
}

function currentName() {
  const name = location.hash.slice(1);
  return Object.hasOwn(pages, name) ? name : "files";
}

export function display() {
  for (const name of Object.keys(pages)) {
    document.getElementById(name).hidden = name !== currentName();
    document.querySelector(`nav [href="#${name}"]`).ariaCurrent = name === currentName() ? "page" : null;
  }
}

// `prepare` gives the page its file before it comes into view.
export async function go(name, prepare) {
  tell("");
  await prepare(pages[name]);
  history.pushState(null, "", `#${name}`);
  display();
  document.querySelector(`nav [href="#${name}"]`).focus();
}

// Makes part of the page match new HTML, and keeps the focus, the caret and the scrolling.

const OF_THE_PERSON = ["open", "aria-expanded"];

export function morph(element, html, spareFocused = true) {
  const template = document.createElement("template");
  template.innerHTML = html;
  matchChildren(element, template.content, spareFocused);
}

function keyOf(node) {
  return node.id || node.dataset?.option || node.classList?.[0] || "";
}

function matchChildren(parent, model, spareFocused) {
  const rest = [...parent.childNodes];
  const pairs = [...model.childNodes].map((wanted) => {
    const index = rest.findIndex((old) => old.nodeName === wanted.nodeName && keyOf(old) === keyOf(wanted));
    return [wanted, index < 0 ? null : rest.splice(index, 1)[0]];
  });
  rest.forEach((node) => node.remove());
  let previous = null;
  for (const [wanted, old] of pairs) {
    if (old) match(old, wanted, spareFocused);
    const node = old ?? wanted;
    const next = previous ? previous.nextSibling : parent.firstChild;
    // A row stays where the person sees it, wherever the file has moved it.
    const stays = old?.id || old?.contains(document.activeElement);
    if (node !== next && !stays) parent.insertBefore(node, next);
    previous = node;
  }
}

function match(old, wanted, spareFocused) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== wanted.data) old.data = wanted.data;
    return;
  }
  const [typed, value] = [old.value, wanted.value];
  const isTypedIn = spareFocused && old === document.activeElement && old.matches("input, textarea");
  for (const name of new Set([...old.getAttributeNames(), ...wanted.getAttributeNames()])) {
    const stated = wanted.getAttribute(name);
    if (OF_THE_PERSON.includes(name) || stated === old.getAttribute(name)) continue;
    if (stated === null) old.removeAttribute(name);
    else old.setAttribute(name, stated);
  }
  if (!old.matches("textarea")) matchChildren(old, wanted, spareFocused);
  if (old.type === "checkbox") old.checked = wanted.checked;
  else if (old.matches("input:not([type=file]), textarea, select")) {
    const shown = isTypedIn ? typed : value;
    if (old.value !== shown) old.value = shown;
  }
}

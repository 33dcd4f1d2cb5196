// Shows an error at the field, the cell or the line that it is about.

export function clearProblem(form) {
  form.querySelector(".problem")?.remove();
  for (const element of form.querySelectorAll(".faulty")) {
    element.classList.remove("faulty");
    element.removeAttribute("aria-invalid");
    element.removeAttribute("aria-describedby");
  }
}

// Returns what it marked.
export function showProblem(form, problem) {
  clearProblem(form);
  const find = (name, value) => value && form.querySelector(`[data-${name}="${CSS.escape(value)}"]`);
  const keys = problem.keys ?? [];
  const places = keys.map((_, shorter) => find("at", JSON.stringify(keys.slice(0, keys.length - shorter))));
  const options = (problem.flags ?? []).map((flag) => find("flag", flag));
  const cell = find("cell", problem.cell);
  const place = [find("line", problem.line), ...options, ...places, cell].find(Boolean);

  const message = Object.assign(document.createElement("p"), {
    className: "problem",
    id: `${form.closest("section").id}-problem`,
    textContent: (place?.dataset.line ? `Line ${problem.line}: ` : "") + problem.message,
  });
  const row = place?.closest(".row");
  if (row) row.append(message);
  else form.prepend(message);
  for (const element of [place, cell].filter(Boolean)) element.classList.add("faulty");
  if (place?.matches("input, select, textarea")) {
    place.setAttribute("aria-invalid", "true");
    place.setAttribute("aria-describedby", message.id);
  }
  return place ?? message;
}

export function reveal(place) {
  const details = place.closest("details");
  if (details) details.open = true;
  place.closest(".more")?.parentElement.querySelector("[data-more]").setAttribute("aria-expanded", "true");
}

// Shows each error at the field, the cell or the line that it is about, and marks what is still empty.

export function clearProblems(form) {
  form.querySelectorAll(".problem[data-of-run]").forEach((message) => message.remove());
  for (const element of form.querySelectorAll(".faulty, .gap")) {
    element.classList.remove("faulty", "gap");
    for (const name of ["aria-invalid", "aria-describedby", "aria-description"]) element.removeAttribute(name);
  }
}

function find(form, name, value) {
  return value && form.querySelector(`[data-${name}="${CSS.escape(value)}"]`);
}

// Its field, or else the nearest thing around that.
export function placeOf(form, problem) {
  const keys = problem.keys ?? [];
  const places = keys.map((_, shorter) => find(form, "at", JSON.stringify(keys.slice(0, keys.length - shorter))));
  const options = (problem.flags ?? []).map((flag) => find(form, "flag", flag));
  return [find(form, "line", problem.line), ...options, ...places, find(form, "cell", problem.cell)].find(Boolean);
}

// A listed problem stands in full beside the form, so within the form it takes no room.
export function showProblem(form, problem, number, isListed) {
  const place = placeOf(form, problem);
  const cell = find(form, "cell", problem.cell);
  const message = Object.assign(document.createElement("p"), {
    className: isListed ? "problem listed" : "problem",
    id: `${form.closest("section").id}-problem-${number}`,
    textContent: (place?.dataset.line ? `Line ${problem.line}: ` : "") + problem.message,
  });
  message.dataset.ofRun = "";
  const row = place?.closest(".row");
  if (row) row.append(message);
  else if (!isListed) form.prepend(message);
  for (const element of [place, cell].filter(Boolean)) element.classList.add("faulty");
  if (place?.matches("input, select, textarea")) {
    place.setAttribute("aria-invalid", "true");
    if (message.isConnected) place.setAttribute("aria-describedby", message.id);
    else place.setAttribute("aria-description", problem.message);
  }
}

export function showGap(form, keys) {
  const field = find(form, "at", JSON.stringify(keys));
  if (!field?.matches("input, select, textarea")) return;
  field.classList.add("gap");
  field.setAttribute("aria-description", "Still to fill in");
}

export function reveal(place) {
  for (let fold = place.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  place.closest(".more")?.parentElement.querySelector("[data-more]").setAttribute("aria-expanded", "true");
}

// A line of the list, whose first words lead to the field.
export function listed(form, problem) {
  const line = Object.assign(document.createElement("span"), { className: "error" });
  if (problem.subject) {
    const link = Object.assign(document.createElement("button"), { className: "link", textContent: `${problem.subject}:` });
    link.onclick = () => {
      const place = placeOf(form, problem);
      if (!place) return;
      reveal(place);
      (place.querySelector("input, select, textarea") ?? place).focus();
    };
    line.append(link, " ");
  }
  line.append(problem.message);
  return line;
}

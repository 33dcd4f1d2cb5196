// Finds a control again after the form is redrawn. A row of a list is known to the file only by
// its number, which another row may have by then.

const CONTROLS = "input, select, textarea, button, summary, a[href], [tabindex]";

export function controlsIn(element) {
  return [...element.querySelectorAll(CONTROLS)];
}

export function controlAt(target) {
  return target.closest(CONTROLS) ?? target.closest("label")?.control;
}

// Of each control of the form, as it now stands.
export function placesIn(form) {
  return new Map(controlsIn(form).map((control) => [control, placeOf(control)]));
}

function placeOf(control) {
  const { keys, action } = control.dataset;
  if (!keys) return { control };
  const steps = JSON.parse(keys);
  // The same field in all rows of a list. A quantity keeps its fields when it is made exact.
  const column = JSON.stringify([action, ...steps.map((step) => (Number.isInteger(step) ? 0 : step))]).replace('"parameters"', '"inputs"');
  const isNumbered = steps.some(Number.isInteger);
  const row = isNumbered && (control.closest(".row, tr") ?? control.parentElement);
  const content = row && JSON.stringify([...row.querySelectorAll("input, select, textarea")].map(({ value }) => value.trim()));
  return { control, column, content };
}

// The control that now stands for the place, or undefined if its row is gone.
export function foundAgain(place, placesBefore, form) {
  if (!place.column) return place.control.isConnected ? place.control : undefined;
  const inColumn = (places) => [...places.values()].filter(({ column }) => column === place.column);
  const [before, now] = [inColumn(placesBefore), inColumn(placesIn(form))];
  const alike = (places) => places.filter(({ content }) => content === place.content);
  if (alike(now).length === alike(before).length) return alike(now)[alike(before).indexOf(place)].control;
  // The row itself has changed, or has twins. Its number holds if the rows above it are the same.
  const index = before.indexOf(place);
  const isSameAbove = before.slice(0, index).every(({ content }, row) => content === now[row]?.content);
  if (isSameAbove && now.length === before.length) return now[index].control;
  return alike(now)[alike(before).indexOf(place)]?.control ?? alike(now).at(-1)?.control;
}

// Requests to the server, and the one line that tells the person when something went wrong.

const notice = document.getElementById("notice");
const [line, closing] = notice.children;
closing.onclick = () => tell("");

// Each of the offers is a button, by its label, with what it does.
export function tell(message, offers = {}) {
  const buttons = Object.entries(offers).map(([textContent, onclick]) => Object.assign(document.createElement("button"), { textContent, onclick }));
  line.textContent = message;
  notice.replaceChildren(line, ...buttons, closing);
  notice.hidden = !message;
}

// Before what the notice says already, whose offers stay.
export function tellAlso(message) {
  line.textContent = `${message} ${line.textContent}`.trim();
  notice.hidden = !line.textContent;
}

export const NO_ANSWER =
  'The workbench does not answer. Your edits are kept in this browser: start "gumcore serve" again.';

export class Refusal extends Error {}

export async function send(path, body, signal) {
  const isFile = body instanceof Blob;
  const response = await fetch(`internal/${path}`, {
    method: "POST",
    headers: isFile ? {} : { "Content-Type": "application/json" },
    body: isFile ? body : JSON.stringify(body ?? {}),
    signal,
  }).catch((error) => {
    throw signal?.aborted ? error : new Refusal(NO_ANSWER);
  });
  if (response.ok) return response;
  const isJson = response.headers.get("Content-Type")?.includes("json");
  const details = isJson ? await response.json() : { message: await response.text() };
  throw Object.assign(new Refusal(), { message: `Status ${response.status}.` }, details);
}

export async function ask(path, body) {
  return (await send(path, body)).json();
}

export async function* news(path, body, signal) {
  const response = await send(path, body, signal);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part; !(part = await reader.read()).done; ) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}

export async function upload(file, into = "") {
  const limit = Number(document.body.dataset.uploadLimit);
  if (file.size > limit) throw new Refusal(`${file.name} is larger than the limit of ${limit / 1e6} MB.`);
  return ask(`upload?${new URLSearchParams({ name: file.name, into })}`, file);
}

// The documents that only some results give, such as a certificate.

// The choice of a format stays for as long as the result still offers it.
export function offerDownloads(part, { labels, remark, has_plots: hasPlots }) {
  const list = part("format");
  const chosen = list.value;
  list.querySelectorAll(".further").forEach((option) => option.remove());
  const further = Object.entries(labels).map(([suffix, label]) => new Option(label, suffix));
  further.forEach((option) => option.classList.add("further"));
  list.append(...further);
  for (const option of list.querySelectorAll("[data-plots]")) option.hidden = option.disabled = !hasPlots;
  list.value = chosen;
  if (!list.value || list.selectedOptions[0].disabled) list.selectedIndex = 0;
  list.onchange = () => (part("download").textContent = isCertificate(list.value) ? "Download certificate" : "Download report");
  list.onchange();
  if (remark) part("result").prepend(Object.assign(document.createElement("p"), { className: "remark", textContent: remark }));
}

function isCertificate(suffix) {
  return suffix.startsWith(".certificate");
}

export function nameOfDownload(name, suffix) {
  return isCertificate(suffix) ? `${name}-${suffix.slice(1)}` : `${name}-report${suffix}`;
}

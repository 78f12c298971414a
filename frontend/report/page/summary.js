// The top of the page: totals, the profile, the interleave and the findings.

function partsBar(parts) {
  const bar = element("div", "bar");
  for (const [part, name] of Object.entries(PARTS)) {
    const piece = bar.appendChild(element("span"));
    piece.style.cssText = `flex: ${parts[part]} 0 0; background: var(--${part})`;
    piece.title = `${name}: ${duration(parts[part])}`;
  }
  return bar;
}

const badge = (finding) => element("span", `badge ${finding.level}`, finding.rule);

function findingRow(finding, action) {
  const place = finding.pc === null ? [] :
    [" at ", element("code", "", `$${hex(finding.pc, 4)} ${finding.label ?? ""}`.trim())];
  const message = finding.message.replace(/(\d) us/g, "$1 µs");
  return element("div", "finding",
    element("div", finding.level, badge(finding), element("span", "level", finding.level)),
    element("div", "",
      element("p", "", element("strong", "", message[0].toUpperCase() + message.slice(1)), ...place),
      element("p", "dim", finding.advice.replace(/(\d) us/g, "$1 µs"))),
    action);
}

function showTiles(trace) {
  const total = (level) =>
    trace.groups.reduce((sum, group) => sum + (group[0].finding.level === level ? group.length : 0), 0);
  const tile = (value, className, caption) =>
    element("div", "tile", element("strong", className, value), element("span", "dim", caption));
  const errors = total("error"), missed = trace.commands.filter(hasMissed).length;
  const retries = trace.commands.filter((command) => command.retry).length;
  const rate = Math.round((trace.bytes ?? 0) / (trace.load_us / 1e6 || 1));
  byId("tiles").append(
    tile(errors ? count(errors, "error") : "No errors", errors ? "error" : "good",
      `${count(total("warning"), "warning")}, ${count(total("note"), "note")}`),
    tile(duration(trace.load_us), "", "load time"),
    tile(count(trace.commands.length, "command"), "", `${retries.toLocaleString("en")} of them retries`),
    tile(count(trace.sectors ?? 0, "sector"), "", `${count(rate, "byte")} a second`));
  if (trace.boards.length)
    byId("tiles").append(tile(count(missed, "missed turn"), missed ? "warning" : "good",
      `${duration(trace.missed_us ?? 0)} of waiting`));
}

function showProfile(trace) {
  byId("profile-bar").append(partsBar(trace.parts));
  for (const [part, name] of Object.entries(PARTS)) {
    const us = trace.parts[part], swatch = element("span", "swatch");
    const each = trace.sectors ? `${(us / trace.sectors / 1e3).toFixed(1)} ms a sector` : "";
    swatch.style.background = `var(--${part})`;
    byId("profile-legend").append(element("div", "", swatch, name,
      element("span", "dim", `${(us / 1e6).toFixed(2)} s · ${Math.round(100 * us / (trace.load_us || 1))} %`),
      element("span", "dim", each)));
  }
  for (const drive of trace.drives.filter((each) => each.interleave))
    byId("advice").append(element("p", "",
      element("strong", "", `D${drive.number}: would load in ${duration(trace.load_us - drive.saving_us)}`),
      ` instead of ${duration(trace.load_us)} with `, element("code", "", `--interleave ${drive.interleave}`)));
}

// Each press of a group's button goes to its next finding.
function showFindings(trace, reveal) {
  if (!trace.groups.length) byId("findings").append(element("p", "good", "Every command kept every rule."));
  for (const group of trace.groups) {
    const button = element("button", "", group.length > 1 ? `Show ${group.length.toLocaleString("en")} in turn` : "Show");
    let next = 0;
    button.addEventListener("click", () => {
      reveal(group[next].command, group[next].finding);
      if (group.length > 1) button.textContent = `${next + 1} of ${group.length.toLocaleString("en")}: next`;
      next = (next + 1) % group.length;
    });
    byId("findings").append(findingRow(group[0].finding, button));
  }
}

function showSummary(trace, reveal) {
  const drives = trace.drives.map((drive) =>
    `D${drive.number}: ${drive.model}${drive.millirpm ? ` at ${drive.millirpm / 1000} rpm` : ""}, ${drive.disk || "no disk"}`);
  document.title = `${trace.title} · siolab timing report`;
  byId("title").textContent = trace.title;
  byId("setup").textContent =
    [trace.setup, ...drives, trace.ended ? "" : "the trace was cut short"].filter(Boolean).join(" · ");
  showTiles(trace);
  showProfile(trace);
  showFindings(trace, reveal);
}

// The list of commands, of which only the rows in view exist, and the details of the selected one.

const ROW_HEIGHT = 26, ROWS_DRAWN = 20;

class CommandList {
  constructor(trace, onSelect) {
    Object.assign(this, { trace, onSelect, selected: null });
    byId("list").addEventListener("scroll", () => this.draw());
    byId("filter").addEventListener("input", () => this.filter());
    byId("only-findings").addEventListener("change", () => this.filter());
    this.filter();
  }

  filter() {
    const words = byId("filter").value.toLowerCase().split(/\s+/).filter(Boolean);
    const onlyFindings = byId("only-findings").checked;
    const matches = (command) => {
      const rules = command.findings.map((finding) => finding.rule).join(" ");
      const text = ` ${command.to} ${command.name} ${resultOf(command)} ${command.owner ?? ""} ${rules} `.toLowerCase();
      return words.every((word) => text.includes(/^\d+$/.test(word) ? ` ${word} ` : word));
    };
    this.shown = this.trace.commands.filter((command) =>
      (!onlyFindings || command.level === "error" || command.level === "warning") && matches(command));
    byId("shown").textContent = count(this.shown.length, "command");
    byId("rows").style.height = `${this.shown.length * ROW_HEIGHT}px`;
    this.draw();
  }

  row(command, index) {
    const bar = partsBar(command.profile_us), took = commandTime(command);
    const cells = [(command.t_us / 1e6).toFixed(6), command.to, command.garbled ? "garbled" : command.name,
      resultOf(command) + (command.retry ? " ↻" : ""), command.baud, duration(took)];
    const notable = command.findings.filter((finding) => finding.level !== "note" || finding.rule === "missed-turn");
    bar.style.width = `${Math.min(took / 4000, 100)}%`;
    const row = element("div", command === this.selected ? "row selected" : "row",
      ...cells.map((cell) => element("span", "", cell)), element("span", "", bar),
      element("span", "", command.owner), element("span", "", ...notable.map(badge)));
    row.style.top = `${index * ROW_HEIGHT}px`;
    row.addEventListener("click", () => this.onSelect(command));
    return row;
  }

  draw() {
    const first = Math.floor(byId("list").scrollTop / ROW_HEIGHT);
    byId("rows").replaceChildren(...this.shown.slice(first, first + ROWS_DRAWN).map((command, i) => this.row(command, first + i)));
  }

  select(command) {
    const list = byId("list"), top = this.shown.indexOf(command) * ROW_HEIGHT;
    this.selected = command;
    if (top >= 0 && (top < list.scrollTop || top + ROW_HEIGHT > list.scrollTop + list.clientHeight))
      list.scrollTop = top - list.clientHeight / 2;
    this.draw();
  }
}

function hexDump(bytes) {
  const lines = [];
  for (let at = 0; at < bytes.length; at += 16) {
    const row = bytes.slice(at, at + 16);
    const text = row.map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : ".")).join("");
    lines.push(`${hex(at, 4)}  ${row.map((byte) => hex(byte, 2)).join(" ").padEnd(47)}  ${text}`);
  }
  return element("pre", "", lines.join("\n"));
}

function frameTable(command) {
  const row = (tag, cells) => element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  const content = (frame) => {
    const bytes = frameBytes(frame);
    if (!("checksum_ok" in frame)) return REPLIES[bytes[0]] ?? `$${hex(bytes[0], 2)}`;
    const text = bytes.length <= 6 ? bytes.map((byte) => hex(byte, 2)).join(" ") : count(bytes.length - 1, "byte");
    return frame.checksum_ok ? text : element("span", "error", `${text}, wrong checksum`);
  };
  return element("table", "", row("th", ["Frame", "Content", "After", "Lasts", "Baud"]),
    ...command.frames.map((frame) => row("td", [FRAME_NAMES[frame.kind], content(frame),
      duration(frame.t_us - command.t_us), duration(frame.end_us - frame.t_us), frame.baud])));
}

function showDetail(trace, command, onSelect) {
  const neighbour = (name, step) => {
    const button = element("button", "", name);
    button.addEventListener("click", () => onSelect(trace.commands[command.index + step]));
    return button;
  };
  const facts = [`at ${(command.t_us / 1e6).toFixed(6)} s`, command.owner, command.retry && `retry ${command.retry}`,
    command.baud_before && `speed change from ${command.baud_before} baud`,
    command.controller && `controller: ${command.controller}`,
    ...Object.entries(command.windows_us).map(([name, us]) => `${name} ${duration(us)}`)];
  const parts = Object.keys(PARTS).filter((part) => command.profile_us[part])
    .map((part) => `${PARTS[part]} ${duration(command.profile_us[part])}`);
  const data = command.frames.find((frame) => frame.kind === "data_in" || frame.kind === "data_out");
  byId("detail").replaceChildren(
    element("div", "heading", element("h2", "", `${command.to} ${command.name}: ${resultOf(command)}`),
      neighbour("Previous", -1), neighbour("Next", 1)),
    element("p", "dim", facts.filter(Boolean).join(" · ")),
    element("p", "", command.meaning),
    partsBar(command.profile_us),
    element("p", "dim caption", parts.join(" · ")),
    frameTable(command),
    element("div", "", ...command.findings.map((finding) => findingRow(finding))),
    data && data.bytes.length > 12 ? hexDump(frameBytes(data).slice(0, -1)) : "");
}

// Joins the views: a command that is selected in one is shown in all.

class Report {
  constructor(trace) {
    const open = (command) => this.open(command);
    this.trace = trace;
    showSummary(trace, (command, finding) => {
      this.reveal(command, finding);
      byId("timeline-card").scrollIntoView({ block: "nearest" });
    });
    this.disk = new DiskView(trace, open);
    this.list = new CommandList(trace, open);
    this.timeline = new Timeline(trace, (command) => this.select(command), () => this.disk.draw(this.timeline));
    this.listen();
    this.timeline.show(0, trace.end_us);
    byId("detail").hidden = !trace.commands.length;
    const gravest = trace.groups[0]?.[0];
    this.select(gravest && gravest.finding.level !== "note" ? gravest.command : trace.commands[0]);
  }

  listen() {
    const { timeline } = this, on = (id, action) => byId(id).addEventListener("click", action);
    const redraw = () => timeline.pan(0);
    on("zoom-all", () => timeline.show(0, this.trace.end_us));
    on("zoom-command", () => this.open(timeline.selected));
    on("zoom-bits", () => {
      const frame = timeline.selected?.frames[0];
      if (frame) timeline.showAround(frame.t_us, frame.end_us);
    });
    on("zoom-in", () => timeline.zoom(0.4));
    on("zoom-out", () => timeline.zoom(2.5));
    window.addEventListener("resize", redraw);
    window.matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
  }

  select(command) {
    if (!command) return;
    this.timeline.selected = command;
    this.disk.follow(command);
    this.timeline.pan(0);
    this.list.select(command);
    showDetail(this.trace, command, (other) => this.open(other));
  }

  open(command) {
    if (!command) return;
    this.select(command);
    this.timeline.showAround(command.t_us, command.end_us);
  }

  // Zooms to the interval that a finding measured, with a few bytes on either side.
  reveal(command, finding) {
    const reach = Math.min(Math.abs(finding.us ?? 0), 1e6) * 1.2 + 1500;
    this.select(command);
    if (finding.rule === "missed-turn")
      this.timeline.showAround(this.trace.commands[command.index - 1]?.t_us ?? command.t_us, command.end_us);
    else this.timeline.show(finding.t_us - reach, finding.t_us + reach + 1500);
  }
}

document.addEventListener("DOMContentLoaded", () => {
  const data = byId("data");
  window.report = new Report(readTrace(data.textContent));
  data.remove();
});

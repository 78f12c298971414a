// The timeline. It draws only what is in view, and unpacks a command's edges only once they can be told apart.

const GUTTER = 84, AXIS = 22, LANE = 30, WIRE_LANE = 44, TRACK_LANE = 56, SHORTEST_VIEW_US = 60;

class Timeline {
  constructor(trace, onSelect, onView) {
    Object.assign(this, { trace, onSelect, onView, canvas: byId("timeline"), selected: null });
    this.lanes = [
      ["Commands", LANE, (y) => this.drawCommands(y)],
      ["COMMAND", LANE, (y) => this.drawCommandWire(y)],
      ["DATA OUT", WIRE_LANE, (y) => this.drawDataWire(y, "out")],
      ["DATA IN", WIRE_LANE, (y) => this.drawDataWire(y, "in")],
      ["Windows", LANE, (y) => this.drawWindows(y)],
      ...trace.boards.filter((drive) => drive.work.some((work) => work.t_us > 0)).flatMap((drive) => [
        [`D${drive.number}: controller`, LANE, (y) => this.drawController(y, drive)],
        [`D${drive.number}: track`, TRACK_LANE, (y) => this.drawHead(y, drive)],
      ]),
    ];
    this.height = this.lanes.reduce((sum, lane) => sum + lane[1], AXIS);
    this.canvas.style.height = `${this.height}px`;
    this.listen();
  }

  show(from, to) {
    const whole = this.trace.end_us, span = Math.min(Math.max(to - from, SHORTEST_VIEW_US), whole);
    this.from = Math.min(Math.max((from + to - span) / 2, 0), whole - span);
    this.to = this.from + span;
    byId("span").textContent = duration(span);
    this.draw();
    this.onView();
  }

  showAround(from, to) {
    const margin = (to - from) * 0.04;
    this.show(from - margin, to + margin);
  }

  zoom(factor, centre = (this.from + this.to) / 2) {
    factor = Math.max(factor, SHORTEST_VIEW_US / (this.to - this.from));
    this.show(centre - (centre - this.from) * factor, centre + (this.to - centre) * factor);
  }

  pan(us) { this.show(this.from + us, this.to + us); }
  x(time) { return Math.min(Math.max(GUTTER + (time - this.from) * this.scale, -1e4), 1e5); }
  timeAt(event) { return this.from + (event.offsetX - GUTTER) / this.scale; }
  commandAt(time) { return this.trace.commands[Math.max(lastAtOrBefore(this.trace.commands, time), 0)]; }

  listen() {
    const canvas = this.canvas;
    let drag = null;
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) this.pan(event.deltaX / this.scale);
      else this.zoom(Math.exp(event.deltaY * (event.deltaMode ? 0.1 : 0.003)), this.timeAt(event));
    }, { passive: false });
    canvas.addEventListener("pointerdown", (event) => {
      drag = { x: event.clientX, moved: 0 };
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!drag) return;
      drag.moved += Math.abs(drag.x - event.clientX);
      this.pan((drag.x - event.clientX) / this.scale);
      drag.x = event.clientX;
    });
    canvas.addEventListener("pointerup", (event) => {
      if (drag && drag.moved < 4) this.onSelect(this.commandAt(this.timeAt(event)));
      drag = null;
    });
    canvas.addEventListener("pointercancel", () => { drag = null; });
    canvas.addEventListener("dblclick", (event) => this.zoom(0.2, this.timeAt(event)));
    canvas.addEventListener("keydown", (event) => {
      const step = (this.to - this.from) / 5;
      const zoom = { "+": 0.5, "=": 0.5, ArrowUp: 0.5, "-": 2, ArrowDown: 2 }[event.key];
      const pan = { ArrowLeft: -step, ArrowRight: step }[event.key];
      if (zoom) this.zoom(zoom);
      if (pan) this.pan(pan);
      if (zoom || pan) event.preventDefault();
    });
  }

  // Of items that share a pixel only the first is kept, and any whose level differs from the last one's.
  inView(items) {
    const kept = [], last = lastAtOrBefore(items, this.to);
    for (let i = Math.max(lastAtOrBefore(items, this.from), 0); i <= last; i++) {
      const before = kept[kept.length - 1], item = items[i], next = items[i + 1];
      if (!before || !next || (next.t_us - before.t_us) * this.scale > 1 || item.level !== before.level) kept.push(item);
    }
    return kept;
  }

  // A block with a label where that fits. Of blocks that share a pixel, only the first is drawn.
  block(from, to, y, height, colour, label) {
    const { pen } = this, left = this.x(from), width = Math.max(this.x(to) - left, 1);
    const key = `${y}${colour}`;
    if (left + width < GUTTER || left + width - (this.filled[key] ?? -1e9) < 0.5) return;
    this.filled[key] = left + width;
    pen.fillStyle = this.colour(colour);
    pen.fillRect(left, y, width > 6 ? width - 1 : width, height);
    const start = Math.max(left, GUTTER), room = Math.min(left + width, this.width) - start;
    if (!label || room < 14 || pen.measureText(label).width > room - 4) return;
    pen.fillStyle = { line: this.colour("text"), rotation: "#1b2130", computer: "#10141c" }[colour] ?? "#fff";
    pen.textAlign = "center";
    pen.fillText(label, start + room / 2, y + height / 2 + 0.5);
  }

  // `edges` begin with a fall.
  wave(edges, top, bottom) {
    const { pen } = this;
    let index = lastAtOrBefore(edges, this.from, (time) => time) + 1;
    pen.strokeStyle = this.colour("text");
    pen.beginPath();
    pen.moveTo(GUTTER, index & 1 ? bottom : top);
    for (; index < edges.length && edges[index] <= this.to; index++) {
      const x = Math.round(this.x(edges[index])) + 0.5;
      pen.lineTo(x, index & 1 ? bottom : top);
      pen.lineTo(x, index & 1 ? top : bottom);
    }
    pen.lineTo(this.width, index & 1 ? bottom : top);
    pen.stroke();
  }

  drawCommands(y) {
    for (const command of this.visible) {
      const colour = command.result === "complete" || command.unfinished ? "transfer" : "computer";
      const label = `${command.to} ${command.name}${command.result === "complete" ? "" : `: ${resultOf(command)}`}`;
      this.block(command.t_us, command.end_us, y + 9, 18, colour, label);
    }
    for (const level of ["warning", "error"])
      for (const command of this.visible)
        if (command.level === level) this.block(command.t_us, command.end_us, y + 3, 4, level);
  }

  drawCommandWire(y) {
    const edges = [];
    for (const command of this.visible)
      if (command.rise_us && (!edges.length || (command.t_us - edges.at(-1)) * this.scale > 0.5))
        edges.push(command.t_us, command.rise_us);
    this.wave(edges, y + 7.5, y + 23.5);
  }

  drawBytes(command, frame, index, y) {
    const bit = 1e6 / frame.baud, values = frameBytes(frame), { pen } = this;
    unpackTimes(command.starts[index], command.t_us).forEach((start, i) => {
      if (start > this.to || start + 10 * bit < this.from) return;
      const isSum = i === values.length - 1 && "checksum_ok" in frame, wide = bit * this.scale > 7;
      const name = isSum ? "checksum" : values.length === 1 && REPLIES[values[i]];
      const label = wide ? `$${hex(values[i], 2)} ${name || ""}` : hex(values[i], 2);
      this.block(start, start + 10 * bit, y + 26, 15, isSum && !frame.checksum_ok ? "error" : "transfer", label);
      if (bit * this.scale < 14) return;
      pen.fillStyle = this.colour("dim");
      pen.textAlign = "center";
      for (let n = 0; n < 10; n++) {
        const edge = bit * this.scale > 36 ? ["start", "stop"] : ["S", "P"];
        const text = n === 0 ? edge[0] : n === 9 ? edge[1] : (values[i] >> (n - 1)) & 1;
        pen.fillText(text, this.x(start + (n + 0.5) * bit), y + 14);
      }
    });
  }

  drawDataWire(y, wire) {
    const close = this.scale > 0.012;
    if (close) this.wave(this.visible.flatMap((command) => {
      const edges = unpackTimes(command[wire], command.t_us);
      return edges.length & 1 ? [...edges, Math.max(command.end_us, edges.at(-1))] : edges;
    }), y + 5.5, y + 21.5);
    for (const command of this.visible) {
      command.frames.forEach((frame, index) => {
        if (isFromComputer(frame) !== (wire === "out")) return;
        const colour = frame.checksum_ok === false && !command.unfinished ? "error" : "transfer";
        const size = frame.bytes.length / 2;
        const label = size > 1 ? `${size} bytes, ${frame.baud} baud` : REPLIES[parseInt(frame.bytes, 16)];
        if (1e7 / frame.baud * this.scale > 17) this.drawBytes(command, frame, index, y);
        else this.block(frame.t_us, frame.end_us, y + (close ? 26 : 13), close ? 15 : 18, colour, label);
      });
    }
  }

  drawWindows(y) {
    if (this.scale < 0.001) {
      this.pen.textAlign = "left";
      this.pen.fillStyle = this.colour("dim");
      this.pen.fillText("Zoom in to see t0 to t5", GUTTER + 6, y + LANE / 2);
      return;
    }
    for (const command of this.visible) {
      const start = (kind) => command.frames.find((frame) => frame.kind === kind)?.t_us;
      const ends = [start("command"), command.rise_us, start("ack"), start("data_out"), start("data_ack"), start("result")];
      for (const [name, us] of Object.entries(command.windows_us)) {
        const end = ends[name[1]], broken = command.findings.some((f) => f.rule === name && f.level === "error");
        const label = Math.abs(us) * this.scale > 70 ? `${name} ${duration(us)}` : name;
        this.block(Math.min(end - us, end), Math.max(end - us, end), y + 6, 18, broken ? "error" : "line", label);
      }
    }
  }

  drawController(y, drive) {
    for (const run of this.inView(drive.motor)) this.block(run.t_us, run.end_us, y + 25, 3, "spin_up");
    for (const work of this.inView(drive.work)) {
      const middle = work.found?.t_us ?? (work.name.endsWith("track") ? work.t_us : work.end_us);
      if (middle > work.t_us)
        this.block(work.t_us, middle, y + 5, 18, "rotation", `waiting ${duration(middle - work.t_us)}`);
      if (middle < work.end_us)
        this.block(middle, work.end_us, y + 5, 18, "drive", `${work.name} ${work.found?.sector ?? ""}`);
    }
  }

  drawHead(y, drive) {
    const { pen } = this, level = (track) => y + 6.5 + Math.round(track * (TRACK_LANE - 12) / 40);
    let track = trackAt(drive, this.from);
    pen.fillStyle = pen.strokeStyle = this.colour("seek");
    pen.textAlign = "left";
    pen.fillText(track, GUTTER + 4, level(track) + (track < 20 ? 9 : -8));
    pen.lineWidth = 1.5;
    pen.beginPath();
    pen.moveTo(GUTTER, level(track));
    for (const move of this.inView(drive.head)) {
      pen.lineTo(Math.max(this.x(move.t_us), GUTTER), level(track));
      pen.lineTo(Math.max(this.x(move.t_us), GUTTER), level(track = move.track));
    }
    pen.lineTo(this.width, level(track));
    pen.stroke();
    pen.lineWidth = 1;
  }

  drawAxis() {
    const { pen } = this, rough = 110 / this.scale, power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
    const decimals = Math.min(Math.max(6 - Math.floor(Math.log10(step)), 0), 6);
    pen.textAlign = "left";
    for (let time = Math.ceil(this.from / step) * step; time <= this.to; time += step) {
      pen.fillStyle = this.colour("line");
      pen.fillRect(Math.round(this.x(time)), 4, 1, this.height);
      pen.fillStyle = this.colour("dim");
      pen.fillText(`${(time / 1e6).toFixed(decimals)} s`, this.x(time) + 4, 10);
    }
  }

  drawSelection() {
    const { pen, selected } = this;
    if (!selected) return;
    pen.globalAlpha = 0.07;
    this.block(selected.t_us, selected.end_us, AXIS, this.height, "accent");
    pen.globalAlpha = 1;
    for (const finding of selected.findings.filter((each) => each.level !== "note")) {
      pen.fillStyle = this.colour(finding.level);
      for (let y = AXIS; y < this.height; y += 6) pen.fillRect(Math.round(this.x(finding.t_us)), y, 1, 3);
    }
  }

  draw() {
    Object.assign(this, prepareCanvas(this.canvas, this.height), { filled: {} });
    const { pen } = this;
    this.scale = Math.max(this.width - GUTTER, 1) / (this.to - this.from);
    this.visible = this.inView(this.trace.commands);
    this.drawAxis();
    this.drawSelection();
    let y = AXIS;
    for (const [name, height, draw] of this.lanes) {
      draw(y);
      pen.clearRect(0, y, GUTTER, height);
      pen.fillStyle = this.colour("line");
      pen.fillRect(0, y, this.width, 1);
      pen.fillStyle = this.colour("dim");
      pen.textAlign = "left";
      pen.fillText(name, 0, y + height / 2, GUTTER - 6);
      y += height;
    }
  }
}

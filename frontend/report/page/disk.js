// The disk from above: each sector that was used at its true angle, and the path of the head.

const TURN = 2 * Math.PI, SECTOR_TURNS = 0.035;

class DiskView {
  constructor(trace, onSelect) {
    Object.assign(this, { trace, canvas: byId("disk"), chooser: byId("disk-drive") });
    this.drives = trace.boards.filter((drive) => drive.found.some((found) => found.t_us > 0));
    byId("disk-card").hidden = !this.drives.length;
    this.chooser.hidden = this.drives.length < 2;
    for (const drive of this.drives) {
      this.chooser.append(element("option", "", `D${drive.number}: ${drive.disk}`));
      drive.sectors = this.collectSectors(drive);
    }
    this.chooser.addEventListener("change", () => this.draw(this.view));
    this.canvas.addEventListener("click", (event) => onSelect(this.sectorAt(event)?.command));
  }

  get drive() { return this.drives[this.chooser.selectedIndex]; }

  // One entry for each place on the disk, with the gravest thing that happened there.
  collectSectors(drive) {
    const sectors = new Map(), order = ["transfer", "seek", "rotation"];
    for (const found of drive.found.filter((each) => each.t_us > 0)) {
      const command = this.trace.commands[lastAtOrBefore(this.trace.commands, found.t_us)];
      const track = trackAt(drive, found.t_us), key = `${track} ${found.sector}`;
      const colour = command && hasMissed(command) ? "rotation" : found.work.name.startsWith("write") ? "seek" : "transfer";
      if (order.indexOf(colour) >= order.indexOf(sectors.get(key)?.colour))
        sectors.set(key, { track, angle: found.angle, length: (found.work.end_us - found.t_us) / drive.turn_us, colour, command });
    }
    return [...sectors.values()];
  }

  radius(track) { return this.size * (0.475 - track * 0.0078); }

  point(track, turns) {
    const radius = this.radius(track), centre = this.size / 2;
    return [centre + radius * Math.sin(turns * TURN), centre - radius * Math.cos(turns * TURN)];
  }

  sectorAt(event) {
    const distance = (sector) => {
      const [x, y] = this.point(sector.track, sector.angle + SECTOR_TURNS / 2);
      return Math.hypot(x - event.offsetX, y - event.offsetY);
    };
    const nearest = this.drive.sectors.reduce((best, sector) => (distance(sector) < distance(best) ? sector : best));
    return distance(nearest) < 30 ? nearest : undefined;
  }

  // The part of the disk under the head, in turns, counted from a sector that was found at about that time.
  angleAt(time) {
    const { found, turn_us } = this.drive;
    const known = found[Math.min(lastAtOrBefore(found, time) + 1, found.length - 1)];
    return known.angle + (time - known.t_us) / turn_us;
  }

  drawSurface({ pen, colour }) {
    const circle = (radius) => {
      pen.beginPath();
      pen.arc(this.size / 2, this.size / 2, radius, 0, TURN);
    };
    pen.strokeStyle = colour("line");
    for (const [radius, fill] of [[0.495, "soft"], [0.11, "card"]]) {
      circle(this.size * radius);
      pen.fillStyle = colour(fill);
      pen.fill();
      pen.stroke();
    }
    for (const track of [0, 10, 20, 30, 39]) {
      circle(this.radius(track));
      pen.stroke();
    }
    pen.lineWidth = this.size * 0.0064;
    pen.globalAlpha = 0.55;
    for (const sector of this.drive.sectors) {
      const start = (sector.angle - 0.25) * TURN;
      pen.strokeStyle = colour(sector.colour);
      pen.beginPath();
      pen.arc(this.size / 2, this.size / 2, this.radius(sector.track), start, start + Math.min(sector.length, 0.1) * TURN);
      pen.stroke();
    }
    pen.globalAlpha = 1;
  }

  drawSeeks({ pen, colour }, from, to) {
    const moves = this.drive.head.filter((move) => move.t_us >= from && move.t_us <= to).slice(0, 2000);
    pen.strokeStyle = colour("text");
    pen.globalAlpha = 0.3;
    pen.lineWidth = 0.7;
    pen.beginPath();
    for (const move of moves) {
      const angle = this.angleAt(move.t_us), before = this.drive.head[lastAtOrBefore(this.drive.head, move.t_us - 1)];
      const lead = before && move.t_us - before.t_us < 25000 ? (move.t_us - before.t_us) / this.drive.turn_us : 0;
      pen.moveTo(...this.point(before?.track ?? move.track, angle - lead));
      pen.lineTo(...this.point(move.track, angle));
    }
    pen.stroke();
    pen.globalAlpha = 1;
  }

  partAt(command, time) {
    const { work, head } = this.drive;
    const search = work[lastAtOrBefore(work, time)], move = head[lastAtOrBefore(head, time)];
    if (command.frames.some((frame) => time >= frame.t_us && time < frame.end_us)) return "transfer";
    if (search && time < search.end_us) return time < (search.found?.t_us ?? Infinity) ? "rotation" : "drive";
    if (move && move.t_us > command.t_us && move.t_us > (search?.t_us ?? 0)) return "seek";
    return "computer";
  }

  // The path lies just inside its track and creeps inward, so that it hides neither the sectors nor its last turn.
  drawPath({ pen, colour }, command) {
    const step = this.drive.turn_us / 240, end = Math.min(command.end_us, command.t_us + 8 * this.drive.turn_us);
    const origin = this.angleAt(command.t_us);
    const at = (time) => {
      const turns = (time - command.t_us) / this.drive.turn_us;
      return this.point(trackAt(this.drive, time) + 2 + 1.8 * turns, origin + turns);
    };
    pen.lineCap = "round";
    for (const [width, outline] of [[4.5, true], [3, false]]) {
      pen.lineWidth = width;
      for (let time = command.t_us; time < end; time += step) {
        pen.strokeStyle = colour(outline ? "text" : this.partAt(command, time));
        pen.beginPath();
        pen.moveTo(...at(time));
        pen.lineTo(...at(time + step));
        pen.stroke();
      }
    }
    pen.fillStyle = colour("text");
    pen.beginPath();
    pen.arc(...at(command.t_us), 4, 0, TURN);
    pen.fill();
    pen.textAlign = "center";
    pen.fillText(command.name, this.size / 2, this.size / 2 - 7, this.size * 0.2);
    pen.fillText(`track ${trackAt(this.drive, end)}`, this.size / 2, this.size / 2 + 7);
  }

  follow(command) {
    const index = this.drives.findIndex((drive) => drive.number === command.device - 0x30);
    if (index >= 0) this.chooser.selectedIndex = index;
  }

  draw(view) {
    this.view = view;
    if (!this.drives.length) return;
    const surface = prepareCanvas(this.canvas);
    this.size = surface.width;
    this.drawSurface(surface);
    this.drawSeeks(surface, view.from, view.to);
    if (view.selected?.device - 0x30 === this.drive.number) this.drawPath(surface, view.selected);
  }
}

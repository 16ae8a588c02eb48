// The signal and the timeline, drawn on canvases.

// Okabe and Ito's colours, which colour-blind people can tell apart, and then some more.
const palette = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#8f6bd1", "#b5a800", "#8c564b", "#17a2b8", "#e0457b", "#5b7f2b"];
const colours = new Map([["unknown", "#98a0ad"]]);

export function colourOf(label) {
  if (!colours.has(label)) colours.set(label, palette[(colours.size - 1) % palette.length]);
  return colours.get(label);
}

function clear(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "11px system-ui, sans-serif";
  pen.fillStyle = pen.strokeStyle = getComputedStyle(canvas).color;
  return { pen, width, height };
}

/** The accelerometer of a batch, or else its first sensor. */
export const mainSensor = batch => batch.sensors.find(sensor => sensor.sensor === "acc") ?? batch.sensors[0];

/** Draws each axis over the last so many seconds, or over all that there is. */
export function drawSignal(canvas, sensor, seconds = undefined) {
  const { pen, width, height } = clear(canvas);
  if (!sensor) return;
  const { times, values, axes } = sensor;
  const end = times.at(-1), span = seconds ?? end - times[0], left = 28;
  const reach = sign => Math.ceil(values.flat().reduce((most, value) => Math.max(most, sign * value), 1) / 5) * 5;
  const top = reach(1), bottom = -reach(-1), above = seconds ? 18 : 7;
  const y = value => above + ((top - value) / (top - bottom)) * (height - above - 7);

  pen.textAlign = "right";
  pen.textBaseline = "middle";
  for (const level of seconds ? [bottom, 0, top] : [bottom, top]) {
    pen.fillText(level, left - 5, y(level));
    pen.globalAlpha = 0.25;
    pen.fillRect(left, Math.round(y(level)), width, 1);
    pen.globalAlpha = 1;
  }

  pen.lineWidth = 1.4;
  pen.lineJoin = "round";
  axes.slice(0, 4).forEach((name, axis, shown) => {
    pen.strokeStyle = pen.fillStyle = palette[axis];
    pen.beginPath();
    times.forEach((time, i) => {
      if (values[i][axis] === null) return;
      const x = width - ((end - time) / span) * (width - left);
      if (i > 0 && time - times[i - 1] < 0.5) pen.lineTo(x, y(values[i][axis]));
      else pen.moveTo(x, y(values[i][axis]));
    });
    pen.stroke();
    if (seconds) pen.fillText(name, width - pen.measureText(shown.slice(axis + 1).map(later => `   ${later}`).join("")).width, 7);
  });
}

/** Draws bouts from the first one's start to the last one's end; gaps stay empty. */
export function drawTimeline(canvas, bouts) {
  const { pen, width, height } = clear(canvas);
  if (bouts.length === 0) return;
  const first = Date.parse(bouts[0].start), last = Date.parse(bouts.at(-1).end);
  const x = time => ((Date.parse(time) - first) / (last - first)) * width;
  for (const [align, share] of [["left", 0], ["center", 0.5], ["right", 1]]) {
    pen.textAlign = align;
    pen.fillText(new Date(first + share * (last - first)).toLocaleTimeString(), share * width, height - 3);
  }
  for (const bout of bouts) {
    pen.fillStyle = colourOf(bout.label);
    pen.fillRect(x(bout.start), 0, Math.max(1, x(bout.end) - x(bout.start)), height - 18);
  }
}

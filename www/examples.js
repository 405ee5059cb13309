// Starting points for Compose. Each shows off a part of the API.

/** @type {{name: string, kind: "text" | "message", body: import("./types.js").Fields}[]} */
export const EXAMPLES = [
  {
    name: "Welcome",
    kind: "text",
    body: {
      text: "Welcome!",
      color: "green",
      align: "center",
      valign: "middle",
      effect: "dissolve",
    },
  },
  {
    name: "Clock",
    kind: "text",
    body: {
      lines: [{ clock: "%H:%M:%S" }, { clock: "%a %e %b", color: "green" }],
      align: "center",
      valign: "middle",
    },
  },
  {
    name: "Gauges",
    kind: "text",
    body: {
      lines: [
        ["CPU  ", { bar: "42%", color: "green" }],
        ["Disk ", { bar: "91%", color: "red" }],
        [{ glyph: "thermometer" }, " ", { value: "temp" }, "°C"],
      ],
    },
  },
  {
    name: "Countdown",
    kind: "text",
    body: {
      lines: [["Tea in ", { countdown: "4m", done: "no time", color: "green" }]],
      align: "center",
      valign: "middle",
    },
  },
  {
    name: "Ticker",
    kind: "text",
    body: {
      text: "NEWS\nA line of any length rolls past while the others stay still",
      overflow: "scroll",
    },
  },
  {
    name: "Alert",
    kind: "message",
    body: {
      text: "⚠ Door open",
      color: "red",
      blink: true,
      align: "center",
      valign: "middle",
      priority: "critical",
      key: "door",
    },
  },
];

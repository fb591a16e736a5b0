/** Runs in the editor: the open tab's nodes as boxes, and its wires as points 2 px apart. */
export function drawnFlow() {
  const { nodes, view, workspaces } = window.RED;
  view.redraw(true, true);
  const wires = [...document.querySelectorAll(".red-ui-flow-link-line")].map((path) => {
    const { source, sourcePort, target } = path.closest("g").__data__;
    const points = Array.from({ length: Math.ceil(path.getTotalLength() / 2) }, (_, i) => {
      const { x, y } = path.getPointAtLength(2 * i);
      return { x, y };
    });
    return { from: source.id, port: sourcePort, to: target.id, points };
  });
  const boxes = nodes.filterNodes({ z: workspaces.active() });
  return { wires, boxes: boxes.map(({ id, x, y, w, h }) => ({ id, x, y, w, h })) };
}

const isInside = (point, { x, y, w, h }) =>
  Math.abs(point.x - x) < w / 2 && Math.abs(point.y - y) < h / 2;

/** Wires that share an end are bound to touch. */
function cross(a, b) {
  const meetAtJunction = a.to === b.from || b.to === a.from;
  if (meetAtJunction || a.to === b.to || (a.from === b.from && a.port === b.port)) return false;
  return a.points.some((p) => b.points.some((q) => Math.hypot(p.x - q.x, p.y - q.y) < 2));
}

/** What is untidy in a `drawnFlow`, in words. */
export function tanglesIn({ wires, boxes }) {
  const name = ({ from, to }) => `${from} to ${to}`;
  return wires.flatMap((wire, i) => {
    const { from, to, points } = wire;
    const others = boxes.filter(({ id }) => id !== from && id !== to);
    return [
      ...(points.at(-1).x > points[0].x ? [] : ["runs backwards"]),
      ...others
        .filter((box) => points.some((point) => isInside(point, box)))
        .map(({ id }) => `crosses ${id}`),
      ...wires
        .slice(i + 1)
        .filter((other) => cross(wire, other))
        .map((other) => `crosses ${name(other)}`),
    ].map((fault) => `${name(wire)} ${fault}`);
  });
}

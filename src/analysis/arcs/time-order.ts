import { type Arc, type Arcs, middleS } from "../../gnss/arc";
import type { Step } from "../../pipeline/step";

function byMiddle(a: Arc, b: Arc): number {
  return middleS(a) - middleS(b);
}

/** Puts arcs in the order of their middles, at the price of waiting for those still under way. */
export function inTimeOrder(): Step<Arcs, Arcs> {
  let held: Arc[] = [];
  let last: Arcs | undefined;
  const push = (input: Arcs): Arcs[] => {
    last = input;
    const arcs = held.concat(input.arcs).sort(byMiddle);
    held = arcs.splice(arcs.findLastIndex((arc) => middleS(arc) < input.settledS) + 1);
    return [{ ...input, arcs }];
  };
  return { push, finish: () => (last ? push({ ...last, arcs: [], settledS: Infinity }) : []) };
}

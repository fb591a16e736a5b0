import { type NodeContext, trailOf } from "./context";
import { carriesEndings, type Output } from "./declaration";
import type { Message } from "./messages";

interface Wired {
  readonly id: string;
  readonly type: string;
  /** Disabled. */
  readonly d?: boolean;
  readonly wires?: readonly (readonly string[])[];
  /** Of a link node. */
  readonly links?: readonly string[];
  readonly mode?: string;
}

/** Where a junction or a link node hands a message on to. Undefined for any other node. */
function relayedTo({
  type,
  d,
  wires = [],
  links = [],
  mode,
}: Wired): readonly string[] | undefined {
  if (type === "junction" || type === "link in") return d ? [] : wires.flat();
  if (type === "link out") return d || mode === "return" ? [] : links;
  return undefined;
}

/** The nodes that a message to these reaches, beyond junctions and link nodes. */
function receiversAt(targets: readonly string[], nodes: ReadonlyMap<string, Wired>): string[] {
  const [reached, receivers] = [new Set(targets), new Array<string>()];
  for (const id of reached) {
    const node = nodes.get(id);
    const next = node && relayedTo(node);
    if (!next) receivers.push(id);
    for (const each of next ?? []) reached.add(each);
  }
  return receivers;
}

/**
 * Where branches from one source join again, each brings the end of the batch, and only the last
 * one counts. Branches through other nodes than ours are not waited for: those may drop it.
 */
export class Endings {
  private readonly arrived = new Map<string, Set<string>>();

  constructor(private readonly context: NodeContext) {}

  isLast(station: string, msg: Message): boolean {
    const trail = trailOf(msg);
    if (!trail) return true;
    const senders = (this.arrived.get(station) ?? new Set<string>()).add(trail.sender);
    this.arrived.set(station, senders);
    if (this.sendersFrom(trail.source).some((sender) => !senders.has(sender))) return false;
    return this.arrived.delete(station);
  }

  /** The ports through which this node hears from a source. */
  private sendersFrom(source: string): string[] {
    const nodes = new Map<string, Wired>();
    this.context.RED.nodes.eachNode((node) => void nodes.set(node.id, node));
    const senders: string[] = [];
    const reached = new Set([source]);
    for (const id of reached) {
      const node = nodes.get(id);
      const outputs = node && stepOutputs.get(node.type);
      if (!node || node.d || (id !== source && !outputs)) continue;
      node.wires?.forEach((targets, port) => {
        if (outputs && !carriesEndings(outputs[port])) return;
        for (const target of receiversAt(targets, nodes)) {
          if (target === this.context.node.id) senders.push(`${id}:${port}`);
          else reached.add(target);
        }
      });
    }
    return senders;
  }
}

/** The outputs of each type of step node. These nodes pass on every end of a batch. */
export const stepOutputs = new Map<string, readonly Output[]>();

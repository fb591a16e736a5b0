import type { Observations, SatelliteSeries } from "../../gnss/observations";
import { DAY_S } from "../../gnss/time";
import { MAX_GAP_S } from "../arcs/cutter";
import { SampleBuffer } from "../sample-buffer";

/** One satellite's code and phase from rise to set. Angles are NaN where there is no orbit. */
export interface RangingPass {
  readonly sat: string;
  readonly channel?: number;
  readonly timeS: Float64Array;
  readonly azimuthDeg: Float64Array;
  readonly elevationDeg: Float64Array;
  /** By RINEX 3 name: "C1C" in metres, "L1C" in cycles. NaN where missing. */
  readonly observables: ReadonlyMap<string, Float64Array>;
  /** By the phase's name, the samples at which the receiver says that it lost lock. */
  readonly lostLock: ReadonlyMap<string, readonly number[]>;
}

class OpenPass {
  lastS = NaN;
  private channel?: number;
  private readonly samples = new SampleBuffer(({ signal, codeM, phaseCycles }) => [
    [`C${signal}`, codeM],
    [`L${signal}`, phaseCycles],
  ]);
  private readonly lostLock = new Map<string, number[]>();

  constructor(
    readonly sat: string,
    readonly firstS: number,
  ) {}

  /** When the data show that it has ended: at a gap, or after a day if the satellite never sets. */
  get closesS(): number {
    return Math.min(this.lastS + MAX_GAP_S, this.firstS + DAY_S);
  }

  append(series: SatelliteSeries, start: number, end: number): void {
    this.channel = series.channel ?? this.channel;
    const offset = this.samples.length - start;
    for (const { signal, lossOfLock } of series.signals) {
      if (!lossOfLock) continue;
      const lost = this.lostLock.get(`L${signal}`) ?? [];
      this.lostLock.set(`L${signal}`, lost);
      for (let i = start; i < end; i++) if (lossOfLock[i] & 1) lost.push(offset + i);
    }
    this.samples.append(series, start, end);
  }

  close(): RangingPass {
    const { named, ...track } = this.samples.take(this.samples.length);
    const observables = new Map([...named].sort(([a], [b]) => (a < b ? -1 : 1)));
    return { sat: this.sat, channel: this.channel, ...track, observables, lostLock: this.lostLock };
  }
}

/** Joins blocks into passes, which it gives in the same order for blocks of any size. */
export class PassCollector {
  private readonly open = new Map<string, OpenPass>();
  private nowS = -Infinity;

  /** Every sample before this time is in a pass that has been given. */
  get settledS(): number {
    return Math.min(this.nowS, ...[...this.open.values()].map((pass) => pass.firstS));
  }

  push(block: Observations): RangingPass[] {
    const ended: OpenPass[] = [];
    for (const series of block.satellites) {
      this.nowS = Math.max(this.nowS, series.timeS.at(-1) ?? -Infinity);
      if (series.signals.some(({ phaseCycles, codeM }) => phaseCycles ?? codeM))
        this.add(series, ended);
    }
    return this.release(ended);
  }

  finish(): RangingPass[] {
    this.nowS = Infinity;
    return this.release([]);
  }

  private add(series: SatelliteSeries, ended: OpenPass[]): void {
    const { sat, timeS } = series;
    for (let i = 0; i < timeS.length;) {
      let pass = this.open.get(sat);
      if (pass && timeS[i] > pass.closesS) ended.push(pass);
      if (!pass || timeS[i] > pass.closesS)
        this.open.set(sat, (pass = new OpenPass(sat, timeS[i])));
      const start = i;
      do pass.lastS = timeS[i++];
      while (timeS[i] <= pass.closesS);
      pass.append(series, start, i);
    }
  }

  private release(ended: OpenPass[]): RangingPass[] {
    for (const pass of this.open.values()) {
      if (pass.closesS >= this.nowS) continue;
      ended.push(pass);
      this.open.delete(pass.sat);
    }
    return ended
      .sort((a, b) => a.closesS - b.closesS || (a.sat < b.sat ? -1 : 1))
      .map((pass) => pass.close());
  }
}

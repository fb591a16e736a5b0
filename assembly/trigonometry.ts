import { addProduct, broadcast, bytesOf, clearPadding, lessProduct, set } from "./vectors";

const SPOKES = 512;
const SPOKE_RAD: f64 = (2 * Math.PI) / SPOKES;
/** The cosine and sine of each spoke of a wheel. */
const WHEEL = memory.data(SPOKES * 16, 16);
/** Added to a whole number, this leaves it in the low bits. */
export const TO_LOW_BITS: f64 = 6755399441055744;

for (let spoke = 0; spoke < SPOKES; spoke++) {
  set(WHEEL, 2 * spoke, Math.cos(spoke * SPOKE_RAD));
  set(WHEEL, 2 * spoke + 1, Math.sin(spoke * SPOKE_RAD));
}

// Taylor's series for up to half a spoke. Chebyshev's economy folds the sine's third term into two.
const SIN5: f64 = (SPOKE_RAD * SPOKE_RAD * SPOKE_RAD * SPOKE_RAD * SPOKE_RAD) / 120;
const SIN1: f64 = SPOKE_RAD - (5 * SIN5) / 256;
const SIN3: f64 = -(SPOKE_RAD * SPOKE_RAD * SPOKE_RAD) / 6 + (5 * SIN5) / 16;
const COS2: f64 = -(SPOKE_RAD * SPOKE_RAD) / 2;
const COS4: f64 = (COS2 * COS2) / 6;

/** The cosine and sine of 2π·frequency·x, to 10⁻¹⁴: the nearest spoke, turned by the rest. */
export function phasors(x: usize, count: i32, frequency: f64, cosines: usize, sines: usize): void {
  const scale = broadcast(frequency * SPOKES);
  const sin1 = broadcast(SIN1);
  const sin3 = broadcast(SIN3);
  const cos0 = broadcast(1);
  const cos2 = broadcast(COS2);
  const cos4 = broadcast(COS4);
  const toLowBits = broadcast(TO_LOW_BITS);
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    const place = f64x2.mul(v128.load(x + at), scale);
    const nearest = f64x2.nearest(place);
    const spokes = f64x2.add(place, toLowBits);
    const first = v128.load((i32x4.extract_lane(spokes, 0) & (SPOKES - 1)) << 4, WHEEL);
    const second = v128.load((i32x4.extract_lane(spokes, 2) & (SPOKES - 1)) << 4, WHEEL);
    const rest = f64x2.sub(place, nearest);
    const square = f64x2.mul(rest, rest);
    const sine = f64x2.mul(rest, addProduct(sin1, square, sin3));
    const cosine = addProduct(cos0, square, addProduct(cos2, square, cos4));
    const spokeCosine = v128.shuffle<f64>(first, second, 0, 2);
    const spokeSine = v128.shuffle<f64>(first, second, 1, 3);
    v128.store(cosines + at, lessProduct(f64x2.mul(spokeCosine, cosine), spokeSine, sine));
    v128.store(sines + at, addProduct(f64x2.mul(spokeSine, cosine), spokeCosine, sine));
  }
  clearPadding(cosines, count);
  clearPadding(sines, count);
}

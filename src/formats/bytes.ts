/** An enum, because the bundler writes its members into hot loops as literals, unlike constants. */
export enum Byte {
  LineFeed = 10,
  Return = 13,
  /** DOS ends a file with it. */
  EndOfFile = 26,
  Space = 32,
  Ampersand = 38,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Point = 46,
  Zero = 48,
  GreaterThan = 62,
  A = 65,
}

export const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => 10 ** power);

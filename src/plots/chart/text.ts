import type { GraphicComponentOption } from "echarts";
import { formatTime } from "../../gnss/time";
import type { Axis } from "../figure";

export const FONT = "Helvetica, Arial, 'DejaVu Sans Condensed', sans-serif";
export const FONT_PX = 12;
export const LINE_PX = 16;
export const INK = "#222222";
export const FAINT_INK = "#555555";

/** In parts, since not every SVG reader knows the `font` shorthand. */
export function fontOf(fontSize = FONT_PX, isBold = false): object {
  return { fontFamily: FONT, fontSize, fontWeight: isBold ? "bold" : "normal" };
}

export function textAt(
  text: string,
  x: number,
  y: number,
  style: object = {},
): GraphicComponentOption {
  return { type: "text", x, y, style: { text, fill: INK, ...fontOf(), ...style } };
}

/** A generous guess, since a file is laid out without its fonts at hand. */
export function textWidthPx(text: string, fontPx = FONT_PX): number {
  return text.length * fontPx * 0.56;
}

export function wrapped(text: string, widthPx: number, fontPx = FONT_PX): string[] {
  const letters = Math.max(10, Math.floor(widthPx / textWidthPx("x", fontPx)));
  return text.match(new RegExp(`\\S.{0,${letters - 1}}(?=\\s|$)|\\S{1,${letters}}`, "g")) ?? [];
}

export function numberText(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits))).replace(/^-/, "−");
}

/** "Height (m): 1.675", for a tooltip. */
export function reading(axis: Axis, value: number): string {
  if (axis.kind === "time") return formatTime(Math.round(value)).replace("T", " ");
  if (axis.kind === "date") return formatTime(value).slice(0, 10);
  return `${axis.label}: ${axis.categories?.[Math.round(value)] ?? numberText(value)}`;
}

// Words and numbers as people read them.

/** @import { Step } from "./trip.js" */
/** @import { Job } from "./types.js" */

/** @type {Record<string, string>} */
export const engines = { ENGINE_NATIVE: "Native", ENGINE_LKH: "LKH-3" };

/** @type {Record<string, string>} */
export const rules = {
  SPLIT_RULE_AUTO: "Automatic",
  SPLIT_RULE_LOSSLESS: "Lossless",
  SPLIT_RULE_COINS_20: "20/10/5/1",
  SPLIT_RULE_COINS_25: "25/10/5/1",
  SPLIT_RULE_UNIT: "Unit pieces",
  SPLIT_RULE_NONE: "No splitting",
};

/**
 * Turns JOB_STATE_RUNNING into "Running", and STOP_REASON_TIME_LIMIT into "Time limit".
 * @param {string} name of an enum's value, whose prefix has two words
 */
export function enumWords(name) {
  const words = name.split("_").slice(2).join(" ");
  return words.slice(0, 1) + words.slice(1).toLowerCase();
}

/** @param {Job} job */
export const jobName = (job) => job.name || "Unnamed";

/** @param {Step} step that is no delivery */
export const errand = ({ kind, depot }) => (depot ? `${kind === "load" ? "Load at" : "Return to"} ${depot.site.id}` : "Break");

/** @param {number} value */
export const number = (value) => (Math.abs(value) < 1 ? small : plain).format(value);

const plain = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const small = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/**
 * @param {number} n
 * @param {string} noun
 */
export const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;

/** @param {string} [duration] as in protobuf JSON */
export const seconds = (duration = "0s") => parseFloat(duration);

/** @param {number} time in seconds */
export function duration(time) {
  if (time < 0.9995) return `${Math.round(time * 1000)} ms`;
  if (time < 120) return `${Number(time.toFixed(1))} s`;
  return `${Number((time / 60).toFixed(1))} min`;
}

/** @param {number} minutes after midnight */
export function clock(minutes) {
  const whole = Math.round(minutes);
  return [Math.floor(whole / 60), whole % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

/**
 * Gives the time of day for today, and the date for any other.
 * @param {string} timestamp
 */
export function moment(timestamp) {
  const time = new Date(timestamp);
  return (time.toDateString() === new Date().toDateString() ? timeOfDay : day).format(time);
}

const timeOfDay = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });
const day = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric" });

/**
 * Returns round values in a range, about as many as wanted or fewer.
 * @param {number} low
 * @param {number} high above low
 * @param {number} wanted
 * @param {number[]} [steps] the rising steps to prefer to powers of ten
 */
export function ticks(low, high, wanted, steps = []) {
  const rough = (high - low) / wanted;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [...steps, power, 2 * power, 5 * power].find((step) => step >= rough) ?? 10 * power;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

// Reads the encoded polylines in which a plan gives the shapes of roads.

/** @import { LatLng } from "./types.js" */

/** Each character holds five bits of a number, and a sixth that says whether more follow. */
const [OFFSET, BITS, MORE] = [63, 5, 0x20];
const UNITS_PER_DEGREE = 1e5;

/**
 * @param {string} text
 * @returns {LatLng[]}
 */
export function decodePolyline(text) {
  const changes = [];
  let [value, shift] = [0, 0];
  for (const character of text) {
    const chunk = character.charCodeAt(0) - OFFSET;
    value |= (chunk & (MORE - 1)) << shift;
    shift += BITS;
    if (chunk & MORE) continue;
    changes.push(value & 1 ? ~(value >> 1) : value >> 1); // The lowest bit is the sign.
    [value, shift] = [0, 0];
  }
  const points = [];
  for (let i = 1, north = 0, east = 0; i < changes.length; i += 2) {
    [north, east] = [north + changes[i - 1], east + changes[i]];
    points.push({ latitude: north / UNITS_PER_DEGREE, longitude: east / UNITS_PER_DEGREE });
  }
  return points;
}

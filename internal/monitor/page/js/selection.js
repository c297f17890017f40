// The vehicle that the user has picked, which every panel shows.

/** @import { Plan, Vehicle } from "./plan.js" */

/** @type {object | undefined} */
let key;
/** @type {(() => void)[]} */
const listeners = [];

/** @param {Vehicle} [vehicle] absent for none */
export function select(vehicle) {
  key = vehicle?.key;
  for (const listener of listeners) listener();
}

/** @param {Plan} plan */
export const selected = (plan) => plan.vehicles.find((vehicle) => vehicle.key === key);

/** @param {() => void} listener */
export const onSelect = (listener) => void listeners.push(listener);

// The vehicle that the user has picked, or one of its trips, which every panel shows.

/** @import { Plan, Vehicle } from "./plan.js" */
/** @import { Trip } from "./trip.js" */

/** @type {object | undefined} */
let key;
/** The number of the trip, or 0 for all. */
let tripNumber = 0;
/** @type {(() => void)[]} */
const listeners = [];

/**
 * @param {Vehicle} [vehicle] absent for none
 * @param {Trip} [trip] absent for its whole day
 */
export function select(vehicle, trip) {
  [key, tripNumber] = [vehicle?.key, trip?.number ?? 0];
  for (const listener of listeners) listener();
}

/** @param {Plan} plan */
export const selected = (plan) => plan.vehicles.find((vehicle) => vehicle.key === key);

/** @param {Plan} plan */
export const selectedTrip = (plan) => selected(plan)?.trips[tripNumber - 1];

/**
 * The trips that are set off: the one picked, or else all of the vehicle's.
 * @param {Plan} plan
 */
export function tripsInFocus(plan) {
  const trip = selectedTrip(plan);
  return trip ? [trip] : (selected(plan)?.trips ?? []);
}

/** @param {() => void} listener */
export const onSelect = (listener) => void listeners.push(listener);

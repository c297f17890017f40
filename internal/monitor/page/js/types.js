// The API's messages as protobuf JSON gives them, with the fields that the page
// reads. A field that holds its default is absent, and a duration is like "1.5s".

/**
 * @typedef {object} Site
 * @property {string} id
 * @property {{x?: number, y?: number}} [point]
 * @property {{latitude?: number, longitude?: number}} [latLng]
 * @property {{start?: number, end?: number}} [window]
 * @property {number} [serviceTime]
 * @property {number} [demand]
 */

/** @typedef {{id?: string, capacity: number, openRoute?: boolean}} VehicleType */

/**
 * @typedef {object} Instance
 * @property {string} [name]
 * @property {Site[]} depots
 * @property {Site[]} [customers]
 * @property {VehicleType[]} vehicleTypes
 * @property {boolean} [clockTimes]
 */

/** @typedef {{customerId: string, quantity: number, arrivalTime?: number, startTime?: number}} Visit */

/**
 * @typedef {object} Route
 * @property {string} [vehicleType]
 * @property {string} depotId
 * @property {Visit[]} visits
 * @property {number} load
 * @property {number} [distance]
 * @property {number} [startTime]
 * @property {number} [endTime]
 */

/** @typedef {{customerId: string, quantity: number}} Shortfall */
/** @typedef {{cost: number, routes?: Route[], unserved?: Shortfall[]}} Solution */
/** @typedef {{elapsed?: string, iterations?: string, bestCost?: number}} Progress */

/**
 * An Incumbent, or the Result, which has the same fields and more.
 * @typedef {object} Outcome
 * @property {Solution} [solution]
 * @property {{elapsed?: string}} [origin]
 * @property {Shortfall[]} [unplanned]
 * @property {string[]} [notes]
 */

/**
 * @typedef {object} SplitReport
 * @property {string} rule
 * @property {number} [maxTrucks]
 * @property {number} [threshold]
 * @property {number} size
 * @property {number} fullSize
 * @property {boolean} [lossless]
 * @property {string[]} [losses]
 * @property {{customerId: string, quantities: number[]}[]} [pieces]
 */

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {string} [name]
 * @property {string} state
 * @property {number} [customerCount]
 * @property {string} [engine]
 * @property {string} [timeLimit]
 * @property {Progress} [progress]
 * @property {string} createTime
 * @property {string} [stopReason]
 * @property {{message: string}} [error]
 */

/**
 * What GetJob or one update tells of a job.
 * @typedef {object} News
 * @property {Job} [job]
 * @property {Instance} [instance]
 * @property {{elapsed?: string, cost?: number}[]} [history]
 * @property {string} [state]
 * @property {SplitReport} [split]
 * @property {Progress} [progress]
 * @property {Outcome} [incumbent]
 * @property {Outcome} [result]
 */

export {};

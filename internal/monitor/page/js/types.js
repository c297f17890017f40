// The API's messages as protobuf JSON gives them, with the fields that the page
// reads. A field that holds its default is absent, and a duration is like "1.5s".

/** @typedef {{latitude?: number, longitude?: number}} LatLng */
/** @typedef {{start?: number, end?: number | "Infinity"}} Window */

/**
 * A depot or a customer.
 * @typedef {object} Site
 * @property {string} id
 * @property {string} [name]
 * @property {string} [site]
 * @property {{x?: number, y?: number}} [point]
 * @property {LatLng} [latLng]
 * @property {Window} [window]
 * @property {Window[]} [windows]
 * @property {number} [serviceTime]
 * @property {number} [releaseTime]
 * @property {number} [demand]
 * @property {Record<string, number>} [loads]
 * @property {string[]} [skills]
 * @property {Record<string, string>} [details]
 */

/** @typedef {{id?: string, capacity: number, count?: number, openRoute?: boolean, loadLimits?: Record<string, number>}} VehicleType */

/**
 * @typedef {object} Instance
 * @property {string} [name]
 * @property {Site[]} [depots]
 * @property {Site[]} [customers]
 * @property {VehicleType[]} [vehicleTypes]
 * @property {boolean} [clockTimes]
 * @property {number} [now]
 * @property {Route[]} [lockedRoutes]
 * @property {number} [speed]
 * @property {{profile: string, shapes?: boolean}} [roads]
 */

/** @typedef {{customerId: string, quantity: number, arrivalTime?: number, startTime?: number, endTime?: number, polyline?: string}} Visit */

/**
 * @typedef {object} Route
 * @property {string} [vehicleType]
 * @property {number} [vehicle]
 * @property {string} depotId
 * @property {string} [endDepotId]
 * @property {Visit[]} visits
 * @property {{startTime?: number, endTime?: number}[]} [breaks]
 * @property {number} load
 * @property {Record<string, number>} [loads]
 * @property {number} [distance]
 * @property {number} [startTime]
 * @property {number} [departureTime]
 * @property {number} [endTime]
 * @property {boolean} [locked]
 * @property {string} [returnPolyline]
 */

/** @typedef {{customerId: string, quantity: number, reason?: string, proven?: boolean, explanation?: string}} Shortfall */

/**
 * @typedef {object} Solution
 * @property {number} cost
 * @property {number} [travelCost]
 * @property {number} [timeCost]
 * @property {number} [fixedCost]
 * @property {number} [penaltyCost]
 * @property {Route[]} [routes]
 * @property {Shortfall[]} [unserved]
 */

/** @typedef {{kind: string, done?: string, total?: string}} Fetch */
/** @typedef {{elapsed?: string, iterations?: string, bestCost?: number, fetch?: Fetch}} Progress */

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

/**
 * @typedef {object} ServerInfo
 * @property {{engine: string, available?: boolean}[]} engines
 * @property {string} defaultEngine
 * @property {{maxThreads: number}} limits
 * @property {{name: string, description?: string}[]} [roadProfiles]
 */

// How files were read, as preview.go describes it.

/** @typedef {{option: string, value: string, caption: string, kind?: string}} Setting */
/** @typedef {{text: string, advised?: Setting[]}} Remark */
/** @typedef {{name: string, label: string, value: string}} ListEntry */
/** @typedef {{header: string, role: string, roles: ListEntry[], unit: string, values?: string[], unsure: boolean}} Column */
/** @typedef {{file: string, sheet: string, kind: string, kinds: ListEntry[], rows: number, columns?: Column[]}} Table */

/**
 * @typedef {object} Preview
 * @property {Instance} instance
 * @property {string} main
 * @property {Table[]} tables
 * @property {{measure: string, ordered: number, capacity?: number}[]} totals
 * @property {Remark[]} questions
 * @property {Remark[]} notes
 * @property {Setting[]} choices
 */

export {};

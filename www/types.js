// The shapes of the API's documents, as far as the page uses them. Only tsc reads this file.

/**
 * @typedef {object} Picture
 * @property {number} columns
 * @property {number} rows
 * @property {number} cell_width
 * @property {number} cell_height
 * @property {number} cell_gap
 * @property {number} line_gap
 * @property {boolean} round
 * @property {boolean} glows
 * @property {string} background
 * @property {string[]} palette
 * @property {number} bits
 * @property {string} dots
 */

/** @typedef {{lines: string[], picture: Picture}} Screen */

/**
 * @typedef {object} Preview
 * @property {{at_ms: number, picture: Picture}[]} frames
 * @property {number} length_ms
 * @property {boolean} complete
 * @property {string[]} lines
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Status
 * @property {string} name
 * @property {"up" | "down"} link
 * @property {string} [cause]
 * @property {string} [reason]
 * @property {string} [advice]
 * @property {string} driver
 * @property {string} device
 * @property {boolean} simulated
 * @property {number} baud
 * @property {number} columns
 * @property {number} rows
 * @property {unknown} raw_client
 * @property {boolean} night
 * @property {{kind: string, name?: string, key?: string, id?: number}} showing
 * @property {{colors: string[], features: string[], user_glyphs: number, cell_height: number}} capabilities
 * @property {Record<string, unknown>} details
 * @property {{bytes_sent: number, bytes_received: number, wire_load: number, recoveries: Record<string, number>}} counters
 * @property {{ok: boolean, error: string | null} | null} store
 * @property {{broker: string, reason?: string} | null} [mqtt]
 * @property {string} version
 * @property {number} uptime
 */

/**
 * A request's body, or a page or message as it is listed.
 * @typedef {Record<string, any>} Fields
 */

/** @typedef {{method: string, path: string, body: Fields}} Write */

/** @typedef {{id: number, state: string, reason?: string, warnings: string[]}} Receipt */

/**
 * @typedef {object} Effect
 * @property {string} name
 * @property {"transfer" | "non-transfer"} kind
 * @property {string} description
 * @property {Record<string, {min: number, max: number, default: number}>} parameters
 * @property {number} length_ms
 * @property {"native" | "imitated" | "none"} support
 */

/**
 * @typedef {object} Glyph
 * @property {string} name
 * @property {boolean} built_in
 * @property {string[]} rows
 * @property {string[]} [alternate_rows]
 * @property {string} fallback
 */

/** @typedef {{red: number, green: number}} Mix */
/** @typedef {{yellow: Mix[], reverse_yellow: Mix[]}} Palette */

export {};

// Decodes the tables that page_data.c wrote. Nothing on this page computes a route.

/**
 * @typedef {Record<string, string>} TableEdits By step; see table_edits.h.
 * @typedef {{frame: number, at: number, time: string, changes: string[], changeCount: number}} Step
 * @typedef {{timed: boolean, start: number, end: number, zoneOffset: number}} Axis In seconds, or
 *   in frames if the capture has no timestamps; so too a step's `at`, and a period.
 * @typedef {{label: string, severity: string, message: string, router: string,
 *   periods: {from: number, to: number, frame: number}[]}} Cause
 * @typedef {{routes: TableEdits, bulletins: TableEdits, neighbours: TableEdits}} RouterEdits
 * @typedef {{steps: Step[], words: string[], places: Record<string, [number, number]>,
 *   sites: TableEdits, arcs: TableEdits, routers: Record<string, RouterEdits>, axis: Axis,
 *   causes: Cause[]}} PageData
 * @typedef {{cells: number[], step: number}} Row `step` is the last one that changed it.
 *
 * @typedef {{name: string, kind: string, callsign: string, dialect: string, hello: string,
 *   addresses: string[]}} MapNode
 * @typedef {{from: string, to: string, kind: string, cost: number}} MapLink
 * @typedef {{changed: boolean, prefix: string, nextHops: string[], cost: number, parent: string,
 *   evidence: string, kind: string, detourCost: number, health: string, reason: string,
 *   seenVia: string, failingHop: string[]}} Route
 * @typedef {{changed: boolean, origin: string, number: string, evidence: string, frame: number,
 *   entries: string[]}} Bulletin
 * @typedef {{changed: boolean, address: string, state: string, cost: number}} Neighbour
 * @typedef {{routes: Route[], bulletins: Bulletin[], neighbours: Neighbour[]}} Tables
 */

// In the order of the C enums Evidence and RouteKind.
const EVIDENCE = ['assumed', 'inferred', 'proven'];
const ROUTE_KINDS = ['learned', 'own-group', 'last-resort', 'static', 'not-installed'];

/**
 * @param {string} packed Deflated JSON, in base 64.
 * @returns {Promise<PageData>}
 */
function unpack(packed) {
  const text = atob(packed);
  const octets = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  const stream = new Blob([octets]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Response(stream).json();
}

/**
 * An edit repeats: how many rows to keep, to drop and to insert, then the inserted cells.
 * @param {Row[]} rows @param {string} edit @param {number} width @param {number} step
 * @returns {Row[]}
 */
function applyEdit(rows, edit, width, step) {
  const numbers = edit.split(',').map(Number);
  /** @type {(Row | Row[])[]} */
  const result = [];
  let old = 0;
  for (let at = 0; at < numbers.length;) {
    const [kept, dropped, inserted] = numbers.slice(at, (at += 3));
    result.push(rows.slice(old, old + kept));
    old += kept + dropped;
    for (let i = 0; i < inserted; i++) {
      result.push({ cells: numbers.slice(at, (at += width)), step });
    }
  }
  return [...result, rows.slice(old)].flat();
}

/**
 * @template T
 * @param {TableEdits} edits @param {number} width @param {number} step
 * @param {(cells: number[]) => T} decode
 * @returns {(T & {changed: boolean})[]}
 */
function rowsAt(edits, width, step, decode) {
  /** @type {Row[]} */
  let rows = [];
  for (let i = 0; i <= step; i++) {
    rows = edits[i] ? applyEdit(rows, edits[i], width, i) : rows;
  }
  return rows.map((row) => ({ ...decode(row.cells), changed: row.step === step && step > 0 }));
}

/** @param {string} text @param {string} separator */
function splitList(text, separator) {
  return text ? text.split(separator) : [];
}

/** The network at one step. */
class Snapshot {
  /** @param {PageData} data @param {number} step */
  constructor(data, step) {
    this.data = data;
    this.step = step;
    const words = data.words;
    /** @type {MapNode[]} */
    this.nodes = rowsAt(data.sites, 6, step, ([name, kind, callsign, dialect, hello, all]) => ({
      name: words[name],
      kind: words[kind],
      callsign: words[callsign],
      dialect: words[dialect],
      hello: words[hello],
      addresses: splitList(words[all], ' '),
    }));
    /** @type {MapLink[]} */
    this.links = rowsAt(data.arcs, 4, step, ([from, to, kind, cost]) => ({
      from: words[from],
      to: words[to],
      kind: words[kind],
      cost,
    }));
    /** @type {Map<string, MapNode>} */
    this.byName = new Map();
    for (const node of this.nodes) {
      [node.name, ...node.addresses].forEach((name) => this.byName.set(name, node));
    }
  }

  /** @param {string} prefix A prefix, or any address of a router. */
  nodeOf(prefix) {
    return this.byName.get(prefix.replace(/\/32$/, ''));
  }

  /** @param {TableEdits} edits @returns {Route[]} */
  routesIn(edits) {
    const words = this.data.words;
    return rowsAt(edits, 8, this.step, (cells) => {
      const [prefix, hops, cost, parent, evidence, kind, detourCost, status] = cells;
      const [health, reason = '', seenVia = '', ...failingHop] = words[status].split('\t');
      return {
        prefix: words[prefix],
        nextHops: splitList(words[hops], ' '),
        cost,
        parent: words[parent],
        evidence: EVIDENCE[evidence],
        kind: ROUTE_KINDS[kind],
        detourCost,
        health: health || 'good',
        reason,
        seenVia,
        failingHop,
      };
    });
  }

  /** @param {TableEdits} edits @returns {Bulletin[]} */
  bulletinsIn(edits) {
    const words = this.data.words;
    return rowsAt(edits, 7, this.step, ([origin, seq, sub, partial, evidence, frame, list]) => ({
      origin: words[origin],
      number: `${seq}.${sub}${partial ? ' (part)' : ''}`,
      evidence: EVIDENCE[evidence],
      frame,
      entries: splitList(words[list], ','),
    }));
  }

  /** @param {TableEdits} edits @returns {Neighbour[]} */
  neighboursIn(edits) {
    const words = this.data.words;
    return rowsAt(edits, 3, this.step, ([address, state, cost]) => ({
      address: words[address],
      state: words[state],
      cost,
    }));
  }

  /** @param {MapNode | undefined} node @returns {RouterEdits | undefined} */
  editsOf(node) {
    return node?.dialect ? this.data.routers[node.name] : undefined;
  }

  /** @param {MapNode | undefined} node */
  routesOf(node) {
    const edits = this.editsOf(node);
    return edits && this.routesIn(edits.routes);
  }

  /** @param {MapNode | undefined} node @returns {Tables | undefined} */
  tablesOf(node) {
    const edits = this.editsOf(node);
    return (
      edits && {
        routes: this.routesIn(edits.routes),
        bulletins: this.bulletinsIn(edits.bulletins),
        neighbours: this.neighboursIn(edits.neighbours),
      }
    );
  }
}

// Plays back the tables that film.c recorded. Nothing on this page computes a route.

/**
 * @typedef {Record<string, string>} Track Edits by step; see track.h.
 * @typedef {{frame: number, time: string, changes: string[], changeCount: number}} Step
 * @typedef {{routes: Track, bulletins: Track, neighbours: Track}} RouterTracks
 * @typedef {{steps: Step[], words: string[], places: Record<string, [number, number]>,
 *   sites: Track, arcs: Track, routers: Record<string, RouterTracks>}} Data
 * @typedef {{cells: number[], step: number}} Row `step` is where it last changed.
 *
 * @typedef {{name: string, kind: string, callsign: string, dialect: string, hello: string,
 *   addresses: string[]}} Site
 * @typedef {{from: string, to: string, kind: string, cost: number}} Arc
 * @typedef {{changed: boolean, prefix: string, nextHops: string[], cost: number, parent: string,
 *   evidence: string, kind: string, detourCost: number}} Route
 * @typedef {{changed: boolean, origin: string, number: string, evidence: string, frame: number,
 *   entries: string[]}} Bulletin
 * @typedef {{changed: boolean, address: string, state: string, cost: number}} Neighbour
 * @typedef {{routes: Route[], bulletins: Bulletin[], neighbours: Neighbour[]}} Tables
 */

// In the order of the C enums Evidence and RouteKind.
const EVIDENCE = ['assumed', 'inferred', 'proven'];
const ROUTE_KINDS = ['learned', 'own-group', 'last-resort', 'static', 'not-installed'];

/** @param {string} packed Deflated JSON, in base 64. @returns {Promise<Data>} */
function unpack(packed) {
  const text = atob(packed);
  const octets = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  const stream = new Blob([octets]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Response(stream).json();
}

/**
 * @param {Row[]} rows @param {string} edit @param {number} width @param {number} step
 * @returns {Row[]}
 */
function applyEdit(rows, edit, width, step) {
  const numbers = edit.split(',').map(Number);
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
 * @param {Track} track @param {number} width @param {number} step
 * @param {(cells: number[]) => T} decode
 * @returns {(T & {changed: boolean})[]}
 */
function rowsAt(track, width, step, decode) {
  /** @type {Row[]} */
  let rows = [];
  for (let i = 0; i <= step; i++) {
    rows = track[i] ? applyEdit(rows, track[i], width, i) : rows;
  }
  return rows.map((row) => ({ ...decode(row.cells), changed: row.step === step && step > 0 }));
}

/** @param {string} text @param {string} separator */
function splitList(text, separator) {
  return text ? text.split(separator) : [];
}

/** The network at one step. */
class Scene {
  /** @param {Data} data @param {number} step */
  constructor(data, step) {
    this.data = data;
    this.step = step;
    const words = data.words;
    /** @type {Site[]} */
    this.sites = rowsAt(
      data.sites,
      6,
      step,
      ([name, kind, callsign, dialect, hello, addresses]) => ({
        name: words[name],
        kind: words[kind],
        callsign: words[callsign],
        dialect: words[dialect],
        hello: words[hello],
        addresses: splitList(words[addresses], ' '),
      }),
    );
    /** @type {Arc[]} */
    this.arcs = rowsAt(data.arcs, 4, step, ([from, to, kind, cost]) => ({
      from: words[from],
      to: words[to],
      kind: words[kind],
      cost,
    }));
    /** @type {Map<string, Site>} */
    this.byName = new Map();
    for (const site of this.sites) {
      [site.name, ...site.addresses].forEach((name) => this.byName.set(name, site));
    }
  }

  /** @param {string} prefix A prefix, or any address of a router. */
  siteOf(prefix) {
    return this.byName.get(prefix.replace(/\/32$/, ''));
  }

  /** @param {Track} track @returns {Route[]} */
  routesIn(track) {
    const words = this.data.words;
    return rowsAt(
      track,
      7,
      this.step,
      ([prefix, hops, cost, parent, evidence, kind, detourCost]) => ({
        prefix: words[prefix],
        nextHops: splitList(words[hops], ' '),
        cost,
        parent: words[parent],
        evidence: EVIDENCE[evidence],
        kind: ROUTE_KINDS[kind],
        detourCost,
      }),
    );
  }

  /** @param {Track} track @returns {Bulletin[]} */
  bulletinsIn(track) {
    const words = this.data.words;
    return rowsAt(
      track,
      7,
      this.step,
      ([origin, sequence, sub, partial, evidence, frame, entries]) => ({
        origin: words[origin],
        number: `${sequence}.${sub}${partial ? ' (part)' : ''}`,
        evidence: EVIDENCE[evidence],
        frame,
        entries: splitList(words[entries], ','),
      }),
    );
  }

  /** @param {Track} track @returns {Neighbour[]} */
  neighboursIn(track) {
    const words = this.data.words;
    return rowsAt(track, 3, this.step, ([address, state, cost]) => ({
      address: words[address],
      state: words[state],
      cost,
    }));
  }

  /** @param {Site | undefined} site @returns {Tables | undefined} */
  tablesOf(site) {
    const tracks = site?.dialect ? this.data.routers[site.name] : undefined;
    return (
      tracks && {
        routes: this.routesIn(tracks.routes),
        bulletins: this.bulletinsIn(tracks.bulletins),
        neighbours: this.neighboursIn(tracks.neighbours),
      }
    );
  }
}

// Draws the network on the map, at the positions that layout.c chose.

const BOX = { width: 122, height: 43 };
const COST_GAP = 20;
const STRETCH = 1.35; // sideways, because the boxes are wider than they are tall
const NARROW_MAP = 480; // pixels; there, stretching would only shrink the text
const MOST_UNCROWDED_SITES = 40;

/** @type {Record<string, string>} */
const STATUS_WORDS = { down: 'DOWN', silent: 'silent', unheard: 'never heard' };

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Strings become text nodes, so nothing from a capture is parsed as markup.
 * @param {string} tag @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
function svgElement(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, String(value)));
  node.append(...children);
  return node;
}

/** @param {Point} from @param {Point} to @param {string} classes */
function lineBetween(from, to, classes) {
  return svgElement('line', { x1: from.x, y1: from.y, x2: to.x, y2: to.y, class: classes });
}

/**
 * The point on the way to `to` that lies `gap` outside the box at `from`.
 * @param {Point} from @param {Point} to @param {number} gap @returns {Point}
 */
function outsideBox(from, to, gap) {
  const [x, y] = [to.x - from.x, to.y - from.y];
  const edge = Math.min(BOX.width / 2 / Math.abs(x), BOX.height / 2 / Math.abs(y));
  const fraction = Math.min(edge + gap / distance(from, to), 0.42);
  return { x: from.x + x * fraction, y: from.y + y * fraction };
}

/** @param {Site} site */
function siteLabel(site) {
  return site.callsign ? `${site.callsign} ${site.name}` : site.name;
}

/** @param {Site} site */
function siteTexts(site) {
  const title = site.callsign || (site.kind === 'group' ? 'node group' : '');
  const status = STATUS_WORDS[site.kind];
  return [
    svgElement('title', {}, siteLabel(site)),
    svgElement('text', { y: -9, class: site.callsign ? 'title' : '' }, title),
    svgElement('text', { y: title ? 10 : 0 }, site.name),
    status
      ? svgElement('text', { x: BOX.width / 2, y: -BOX.height / 2 - 8, class: 'status' }, status)
      : '',
  ];
}

/**
 * Swaps x and y if that puts the network's longer side along the map's longer side.
 * @param {PageData['places']} places @param {Element} svg @returns {Map<string, Point>}
 */
function positionsFor(places, svg) {
  const { width, height } = boundsOf(Object.values(places).map(([x, y]) => ({ x, y })));
  const landscape = svg.clientWidth > svg.clientHeight;
  const swapped = width > height !== landscape;
  const stretch = svg.clientWidth > NARROW_MAP ? STRETCH : 1;
  return new Map(
    Object.entries(places).map(([name, [x, y]]) => [
      name,
      { x: (swapped ? y : x) * stretch, y: swapped ? x : y },
    ]),
  );
}

class NetworkMap {
  /** @param {PageData} data */
  constructor(data) {
    this.svg = /** @type {SVGSVGElement} */ (document.querySelector('#map'));
    this.positions = positionsFor(data.places, this.svg);
    this.viewport = new Viewport(this.svg, [...this.positions.values()]);
    this.svg.classList.toggle('crowded', this.positions.size > MOST_UNCROWDED_SITES);
  }

  /** @param {string} name */
  positionOf(name) {
    return /** @type {Point} */ (this.positions.get(name));
  }

  /** @param {string[]} names */
  reveal(names) {
    this.viewport.reveal(names.map((name) => this.positionOf(name)));
  }

  /** @param {Site[]} sites @param {Record<string, string[]>} marks Site names, by CSS class. */
  drawSites(sites, marks) {
    const { width, height } = BOX;
    const nodes = sites.map((site) => {
      const { x, y } = this.positionOf(site.name);
      const marked = Object.keys(marks).filter((mark) => marks[mark].includes(site.name));
      const classes = ['site', site.kind, ...marked].join(' ');
      const rx = site.dialect ? 6 : height / 2;
      return svgElement(
        'g',
        { class: classes, transform: `translate(${x} ${y})`, 'data-name': site.name },
        svgElement('rect', { x: -width / 2, y: -height / 2, width, height, rx }),
        ...siteTexts(site),
      );
    });
    byId('sites').replaceChildren(...nodes);
  }

  /**
   * Each direction of a two-way link is drawn as half of the line.
   * @param {Arc} arc @param {boolean} twoWay @param {boolean} own
   */
  arcLine(arc, twoWay, own) {
    const classes = `arc ${arc.kind} ${own ? 'own' : ''}`;
    const [from, to] = [this.positionOf(arc.from), this.positionOf(arc.to)];
    const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
    return twoWay
      ? lineBetween(from, middle, classes)
      : lineBetween(from, outsideBox(to, from, 0), `${classes} unanswered`);
  }

  /** @param {Arc[]} arcs @param {string | undefined} chosen @param {string[]} path */
  drawArcs(arcs, chosen, path) {
    const isOwn = (/** @type {Arc} */ arc) => arc.from === chosen || arc.to === chosen;
    const listed = new Set(arcs.map((arc) => `${arc.from} ${arc.to}`));
    const lines = arcs.map((arc) =>
      this.arcLine(arc, listed.has(`${arc.to} ${arc.from}`), isOwn(arc)),
    );
    const costs = arcs.map((arc) => {
      const at = outsideBox(this.positionOf(arc.from), this.positionOf(arc.to), COST_GAP);
      const traced = path.includes(arc.to) && path[path.indexOf(arc.to) + 1] === arc.from;
      return svgElement(
        'text',
        { ...at, class: traced ? 'traced' : isOwn(arc) ? 'own' : '' },
        String(arc.cost || '?'),
      );
    });
    byId('arcs').replaceChildren(...lines);
    byId('costs').replaceChildren(...costs);
  }

  /**
   * The tree is from the router's own database, so it may use a link that no longer exists.
   * @param {Branch[]} tree @param {string | undefined} root @param {string[]} path
   */
  drawTree(tree, root, path) {
    const lines = tree.map(({ parent, child, evidence }) => {
      const emphasis = path.includes(child) ? 'traced' : parent === root ? 'own' : '';
      const classes = `branch ${evidence} ${emphasis}`;
      return lineBetween(this.positionOf(parent), this.positionOf(child), classes);
    });
    byId('tree').replaceChildren(...lines);
    this.svg.classList.toggle('rooted', tree.length > 0);
    this.svg.classList.toggle('tracing', path.length > 1);
  }
}

/** @typedef {{parent: string, child: string, evidence: string}} Branch */

/**
 * The shortest-path tree: each route's last link, if both of its ends are on the map.
 * @param {Snapshot} snapshot @param {Route[]} routes @returns {Branch[]}
 */
function treeOf(snapshot, routes) {
  return routes.flatMap((route) => {
    const [parent, child] = [snapshot.siteOf(route.parent), snapshot.siteOf(route.prefix)];
    return parent && child && parent !== child
      ? [{ parent: parent.name, child: child.name, evidence: route.evidence }]
      : [];
  });
}

/**
 * The sites from this one back to the root.
 * @param {Branch[]} tree @param {string} name
 */
function pathToRoot(tree, name) {
  const parents = new Map(tree.map((branch) => [branch.child, branch.parent]));
  const path = [name];
  for (let next = parents.get(name); next && !path.includes(next); next = parents.get(next)) {
    path.push(next);
  }
  return path;
}

// Draws a scene on the map, at the places that layout.c chose.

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

/** Text is only ever added as text, here and in `element`.
 * @param {string} tag @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children */
function shape(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, String(value)));
  node.append(...children);
  return node;
}

/** @param {Point} from @param {Point} to @param {string} classes */
function lineBetween(from, to, classes) {
  return shape('line', { x1: from.x, y1: from.y, x2: to.x, y2: to.y, class: classes });
}

/** The point on the way to `to` that lies `gap` outside the box at `from`.
 * @param {Point} from @param {Point} to @param {number} gap @returns {Point} */
function outsideBox(from, to, gap) {
  const [x, y] = [to.x - from.x, to.y - from.y];
  const edge = Math.min(BOX.width / 2 / Math.abs(x), BOX.height / 2 / Math.abs(y));
  const share = Math.min(edge + gap / distance(from, to), 0.42);
  return { x: from.x + x * share, y: from.y + y * share };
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
    shape('title', {}, siteLabel(site)),
    shape('text', { y: -9, class: site.callsign ? 'title' : '' }, title),
    shape('text', { y: title ? 10 : 0 }, site.name),
    status
      ? shape('text', { x: BOX.width / 2, y: -BOX.height / 2 - 8, class: 'status' }, status)
      : '',
  ];
}

/** The places, turned so that the network's long side lies along the map's.
 * @param {Data['places']} places @param {Element} svg @returns {Map<string, Point>} */
function placesFor(places, svg) {
  const { width, height } = boundsOf(Object.values(places).map(([x, y]) => ({ x, y })));
  const landscape = svg.clientWidth > svg.clientHeight;
  const turned = width > height !== landscape;
  const stretch = svg.clientWidth > NARROW_MAP ? STRETCH : 1;
  return new Map(
    Object.entries(places).map(([name, [x, y]]) => [
      name,
      { x: (turned ? y : x) * stretch, y: turned ? x : y },
    ]),
  );
}

class NetworkMap {
  /** @param {Data} data */
  constructor(data) {
    this.svg = /** @type {SVGSVGElement} */ (document.querySelector('#map'));
    this.places = placesFor(data.places, this.svg);
    this.viewport = new Viewport(this.svg, [...this.places.values()]);
    this.svg.classList.toggle('crowded', this.places.size > MOST_UNCROWDED_SITES);
  }

  /** @param {string} name */
  placeOf(name) {
    return /** @type {Point} */ (this.places.get(name));
  }

  /** @param {string[]} names */
  reveal(names) {
    this.viewport.reveal(names.map((name) => this.placeOf(name)));
  }

  /** @param {Site[]} sites @param {Record<string, string[]>} marks Sites by the class they get. */
  drawSites(sites, marks) {
    const { width, height } = BOX;
    const nodes = sites.map((site) => {
      const { x, y } = this.placeOf(site.name);
      const earned = Object.keys(marks).filter((mark) => marks[mark].includes(site.name));
      const classes = ['site', site.kind, ...earned].join(' ');
      const rx = site.dialect ? 6 : height / 2;
      return shape(
        'g',
        { class: classes, transform: `translate(${x} ${y})`, 'data-name': site.name },
        shape('rect', { x: -width / 2, y: -height / 2, width, height, rx }),
        ...siteTexts(site),
      );
    });
    byId('sites').replaceChildren(...nodes);
  }

  /** Where both ends list a link, each draws its own half. @param {Arc} arc @param {boolean} answered @param {boolean} own */
  arcLine(arc, answered, own) {
    const classes = `arc ${arc.kind} ${own ? 'own' : ''}`;
    const [from, to] = [this.placeOf(arc.from), this.placeOf(arc.to)];
    const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
    return answered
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
      const at = outsideBox(this.placeOf(arc.from), this.placeOf(arc.to), COST_GAP);
      const traced = path.includes(arc.to) && path[path.indexOf(arc.to) + 1] === arc.from;
      return shape(
        'text',
        { ...at, class: traced ? 'traced' : isOwn(arc) ? 'own' : '' },
        String(arc.cost || '?'),
      );
    });
    byId('arcs').replaceChildren(...lines);
    byId('costs').replaceChildren(...costs);
  }

  /** A branch is drawn even where the link is gone: the router still believes in it.
   * @param {Branch[]} tree @param {string | undefined} root @param {string[]} path */
  drawTree(tree, root, path) {
    const lines = tree.map(({ parent, child, evidence }) => {
      const emphasis = path.includes(child) ? 'traced' : parent === root ? 'own' : '';
      const classes = `branch ${evidence} ${emphasis}`;
      return lineBetween(this.placeOf(parent), this.placeOf(child), classes);
    });
    byId('tree').replaceChildren(...lines);
    this.svg.classList.toggle('rooted', tree.length > 0);
    this.svg.classList.toggle('tracing', path.length > 1);
  }
}

/** @typedef {{parent: string, child: string, evidence: string}} Branch */

/** Each route's last link, as far as both of its ends are on the map.
 * @param {Scene} scene @param {Route[]} routes @returns {Branch[]} */
function treeOf(scene, routes) {
  return routes.flatMap((route) => {
    const [parent, child] = [scene.siteOf(route.parent), scene.siteOf(route.prefix)];
    return parent && child && parent !== child
      ? [{ parent: parent.name, child: child.name, evidence: route.evidence }]
      : [];
  });
}

/** The sites from this one back to the root. @param {Branch[]} tree @param {string} name */
function pathToRoot(tree, name) {
  const parents = new Map(tree.map((branch) => [branch.child, branch.parent]));
  const path = [name];
  for (let next; (next = parents.get(path[path.length - 1])) && !path.includes(next);) {
    path.push(next);
  }
  return path;
}

// Draws the network on the map, at the positions that layout.c chose.

const BOX = { width: 122, height: 43 };
const COST_GAP = 20;
const STRETCH = 1.35; // sideways, because the boxes are wider than they are tall
const NARROW_MAP = 480; // pixels; there, stretching would only shrink the text
const MOST_UNCROWDED_NODES = 40;
const TAG = { height: 12, letter: 7.2, gap: 11 }; // pixels of the screen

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
  const created = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => created.setAttribute(name, String(value)));
  created.append(...children);
  return created;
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

/** @param {MapNode} node */
function nodeLabel(node) {
  return node.callsign ? `${node.callsign} ${node.name}` : node.name;
}

/** @param {MapNode} node */
function nodeTexts(node) {
  const title = node.callsign || (node.kind === 'group' ? 'node group' : '');
  const status = STATUS_WORDS[node.kind];
  return [
    svgElement('title', {}, nodeLabel(node)),
    svgElement('text', { y: -9, class: node.callsign ? 'title' : '' }, title),
    svgElement('text', { y: title ? 10 : 0 }, node.name),
    status
      ? svgElement('text', { x: BOX.width / 2, y: -BOX.height / 2 - 8, class: 'status' }, status)
      : '',
  ];
}

/**
 * What stands for a node when the map is zoomed far out.
 * @param {MapNode} node
 */
function overviewShapes(node) {
  const tag = [node.callsign || node.name, node.kind === 'down' && STATUS_WORDS.down];
  return node.dialect
    ? [
        svgElement('circle', { r: 4 }),
        svgElement('text', { class: 'tag' }, tag.filter(Boolean).join(' ')),
      ]
    : [svgElement('circle', { r: 2 })];
}

/**
 * Above, below, right and left.
 * @param {number} width @returns {Point[]}
 */
function tagOffsets(width) {
  const beside = (width + TAG.gap) / 2;
  return [
    { x: 0, y: -TAG.gap },
    { x: 0, y: TAG.gap },
    { x: beside, y: 0 },
    { x: -beside, y: 0 },
  ];
}

/** @param {Point & {width: number}} box @param {(Point & {width: number})[]} others */
function overlapsAny(box, others) {
  return others.some(
    ({ x, y, width }) =>
      Math.abs(y - box.y) < TAG.height && Math.abs(x - box.x) < (width + box.width) / 2,
  );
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
    this.viewport = new Viewport(this.svg, [...this.positions.values()], () => this.placeTags());
    this.svg.classList.toggle('crowded', this.positions.size > MOST_UNCROWDED_NODES);
  }

  /** @param {string} name */
  positionOf(name) {
    return /** @type {Point} */ (this.positions.get(name));
  }

  /** @param {string[]} names */
  reveal(names) {
    this.viewport.reveal(names.map((name) => this.positionOf(name)));
  }

  /** @param {MapNode[]} nodes @param {Record<string, string[]>} marks Node names, by CSS class. */
  drawNodes(nodes, marks) {
    const { width, height } = BOX;
    const boxes = nodes.map((node) => {
      const { x, y } = this.positionOf(node.name);
      const marked = Object.keys(marks).filter((mark) => marks[mark].includes(node.name));
      const classes = ['node', node.kind, ...marked].join(' ');
      const rx = node.dialect ? 6 : height / 2;
      return svgElement(
        'g',
        { class: classes, transform: `translate(${x} ${y})`, 'data-name': node.name },
        svgElement('rect', { x: -width / 2, y: -height / 2, width, height, rx }),
        ...nodeTexts(node),
        ...overviewShapes(node),
      );
    });
    byId('nodes').replaceChildren(...boxes);
    this.placeTags();
  }

  /** Puts each tag next to its dot, and hides it if every place there is taken. */
  placeTags() {
    if (!this.svg.classList.contains('far')) {
      return;
    }
    const scale = this.viewport.scale;
    const urgent = '.chosen, .found, .traced, .down, .silent';
    const tags = [`.node:is(${urgent}) .tag`, `.node:not(${urgent}) .tag`].flatMap((selector) => [
      ...this.svg.querySelectorAll(selector),
    ]);
    /** @type {(Point & {width: number})[]} */
    const taken = [];
    for (const tag of tags) {
      const position = this.positionOf(tag.parentElement?.dataset.name ?? '');
      const at = { x: position.x * scale, y: position.y * scale };
      const width = (tag.textContent ?? '').length * TAG.letter;
      const offsets = tagOffsets(width);
      const boxes = offsets.map(({ x, y }) => ({ x: at.x + x, y: at.y + y, width }));
      const free = boxes.findIndex((box) => !overlapsAny(box, taken));
      tag.classList.toggle('covered', free < 0);
      if (free >= 0) {
        tag.setAttribute('x', String(offsets[free].x));
        tag.setAttribute('y', String(offsets[free].y));
        taken.push(boxes[free]);
      }
    }
  }

  /**
   * Each direction of a two-way link is drawn as half of the line.
   * @param {MapLink} link @param {boolean} twoWay @param {boolean} own
   */
  linkLine(link, twoWay, own) {
    const classes = `arc ${link.kind} ${own ? 'own' : ''}`;
    const [from, to] = [this.positionOf(link.from), this.positionOf(link.to)];
    const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
    return twoWay
      ? lineBetween(from, middle, classes)
      : lineBetween(from, outsideBox(to, from, 0), `${classes} unanswered`);
  }

  /** @param {MapLink[]} links @param {string | undefined} chosen @param {string[]} path */
  drawLinks(links, chosen, path) {
    const isOwn = (/** @type {MapLink} */ link) => link.from === chosen || link.to === chosen;
    const listed = new Set(links.map((link) => `${link.from} ${link.to}`));
    const lines = links.map((link) =>
      this.linkLine(link, listed.has(`${link.to} ${link.from}`), isOwn(link)),
    );
    const costs = links.map((link) => {
      const at = outsideBox(this.positionOf(link.from), this.positionOf(link.to), COST_GAP);
      const traced = path.includes(link.to) && path[path.indexOf(link.to) - 1] === link.from;
      return svgElement(
        'text',
        { ...at, class: traced ? 'traced' : isOwn(link) ? 'own' : '' },
        String(link.cost || '?'),
      );
    });
    byId('links').replaceChildren(...lines);
    byId('costs').replaceChildren(...costs);
  }

  /**
   * The tree is from the router's own database, so it may use a link that no longer exists.
   * @param {Branch[]} tree @param {string | undefined} root
   */
  drawTree(tree, root) {
    const lines = tree.map(({ parent, child, evidence, health }) => {
      const colour = health === 'good' ? evidence : health;
      const classes = `branch ${colour} ${parent === root ? 'own' : ''}`;
      return lineBetween(this.positionOf(parent), this.positionOf(child), classes);
    });
    byId('tree').replaceChildren(...lines);
    this.svg.classList.toggle('rooted', tree.length > 0);
    this.svg.classList.remove('tracing');
  }

  /**
   * Takes the place of the tree.
   * @param {Way} way
   */
  drawWay({ names, health }) {
    const points = names.map((name) => this.positionOf(name));
    const classes = `branch traced ${health}`;
    byId('tree').replaceChildren(
      ...points.slice(1).map((point, i) => lineBetween(points[i], point, classes)),
    );
    this.svg.classList.add('tracing');
  }
}

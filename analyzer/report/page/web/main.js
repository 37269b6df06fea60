// What the reader has chosen, and the controls that change it.

const slider = /** @type {HTMLInputElement} */ (byId('slider'));
const search = /** @type {HTMLInputElement} */ (byId('search'));
const chooser = /** @type {HTMLSelectElement} */ (byId('chooser'));

class Page {
  /** @param {PageData} data */
  constructor(data) {
    this.data = data;
    this.map = new NetworkMap(data);
    this.snapshot = new Snapshot(data, data.steps.length - 1);
    this.router = '';
    this.traced = ''; // the prefix whose path is highlighted
    /** @type {string[]} */
    this.path = [];
  }

  /** @returns {MapNode[]} The nodes that match the search, exact matches first. */
  searchResults() {
    const text = search.value.trim().toUpperCase();
    const namesOf = (/** @type {MapNode} */ node) => [node.callsign, node.name, ...node.addresses];
    const isExact = (/** @type {MapNode} */ node) => Number(namesOf(node).includes(text));
    return this.snapshot.nodes
      .filter((node) => text && namesOf(node).some((name) => name.includes(text)))
      .sort((a, b) => isExact(b) - isExact(a));
  }

  showNodes() {
    const found = this.searchResults().map((node) => node.name);
    const chosen = [this.snapshot.nodeOf(this.router)?.name ?? ''];
    this.map.drawNodes(this.snapshot.nodes, { found, chosen, traced: this.path });
    byId('matches').textContent = search.value.trim() && `${found.length} found`;
  }

  showStep() {
    const step = this.data.steps[this.snapshot.step];
    const position = `Step ${this.snapshot.step + 1} of ${this.data.steps.length}`;
    const text = [position, `frame ${step.frame}`, step.time && `${step.time} UTC`].filter(Boolean);
    slider.value = String(this.snapshot.step);
    slider.ariaValueText = byId('moment').textContent = text.join(', ');
    showChanges(step);
  }

  show() {
    const node = this.snapshot.nodeOf(this.router);
    const tables = this.snapshot.tablesOf(node);
    const tree = treeOf(this.snapshot, tables?.routes ?? []);
    const end = this.snapshot.nodeOf(this.traced);
    this.path = end ? pathToRoot(tree, end.name) : [];
    this.map.drawTree(tree, node?.name, this.path);
    this.map.drawLinks(this.snapshot.links, node?.name, this.path);
    this.showNodes();
    this.showStep();
    showPath(this.snapshot, this.path);
    chooser.value = this.router in this.data.routers ? this.router : '';
    showRouter(this.router, node, Boolean(tables));
    showTables(this.snapshot, tables, this.traced);
  }

  /** Puts the router and the frame in the URL, so that a link to this view can be shared. */
  updateUrl() {
    const frame = String(this.data.steps[this.snapshot.step].frame);
    history.replaceState(null, '', `#${new URLSearchParams({ router: this.router, frame })}`);
  }

  /** @param {number} step */
  goToStep(step) {
    const last = this.data.steps.length - 1;
    this.snapshot = new Snapshot(this.data, Math.max(0, Math.min(step, last)));
    this.show();
  }

  /** @param {string} router */
  choose(router) {
    this.router = router;
    this.traced = '';
    this.show();
    this.updateUrl();
  }

  /** @param {string} name */
  reveal(name) {
    const node = this.snapshot.nodeOf(name);
    this.map.reveal(node ? [node.name] : []);
  }

  /**
   * Goes to the last step at or before the frame.
   * @param {string} router @param {number} frame
   */
  goToFrame(router, frame) {
    const step = this.data.steps.findLastIndex((each) => each.frame <= frame);
    this.router = router;
    this.traced = '';
    this.goToStep(step);
    this.reveal(router);
  }

  /** @param {string} prefix */
  toggleTrace(prefix) {
    this.traced = this.traced === prefix ? '' : prefix;
    this.show();
    this.map.reveal(this.path);
    /** @type {HTMLElement | null} */ (
      document.querySelector(`[data-prefix="${prefix}"]`)
    )?.focus();
  }

  /**
   * Chooses a router, or shows the path to a node of another kind.
   * @param {MapNode | undefined} node
   */
  select(node) {
    if (node?.dialect) {
      this.choose(node.name);
    } else if (node) {
      this.traced = node.kind === 'group' ? node.name : `${node.name}/32`;
      this.show();
    }
  }
}

/**
 * The data attributes of the clicked element, or of its nearest ancestor with this one.
 * @param {Event} event @param {string} name
 */
function clickedData(event, name) {
  const target = /** @type {Element} */ (event.target).closest(`[data-${name}]`);
  return /** @type {HTMLElement | null} */ (target)?.dataset;
}

/** @param {Page} page */
function fillChooser(page) {
  const routers = Object.keys(page.data.routers);
  for (const address of routers.sort(new Intl.Collator('en', { numeric: true }).compare)) {
    const node = page.snapshot.nodeOf(address);
    chooser.add(new Option(node?.name === address ? nodeLabel(node) : address, address));
  }
}

/** @param {Page} page */
function connectTimeline(page) {
  const move = (/** @type {number} */ steps) => {
    page.goToStep(page.snapshot.step + steps);
    page.updateUrl();
  };
  slider.max = String(page.data.steps.length - 1);
  slider.addEventListener('input', () => page.goToStep(slider.valueAsNumber));
  slider.addEventListener('change', () => page.updateUrl());
  byId('earlier').addEventListener('click', () => move(-1));
  byId('later').addEventListener('click', () => move(1));
}

/** @param {Page} page */
function connectMap(page) {
  const viewport = page.map.viewport;
  byId('zoom-in').addEventListener('click', () => viewport.zoomBy(ZOOM_STEP));
  byId('zoom-out').addEventListener('click', () => viewport.zoomBy(1 / ZOOM_STEP));
  byId('zoom-fit').addEventListener('click', () => viewport.fit());
  byId('map').addEventListener('click', (event) => {
    if (!viewport.wasDragged) {
      page.select(page.snapshot.nodeOf(clickedData(event, 'name')?.name ?? ''));
    }
  });
}

/** @param {Page} page */
function connectChoosers(page) {
  chooser.addEventListener('change', () => {
    page.choose(chooser.value);
    page.reveal(chooser.value);
  });
  search.addEventListener('input', () => page.showNodes());
  search.addEventListener('keydown', (event) => {
    const [best] = event.key === 'Enter' ? page.searchResults() : [];
    page.select(best);
    page.reveal(best?.name ?? '');
  });
}

/** @param {Page} page */
function connectLinks(page) {
  byId('routes').addEventListener('click', (event) => {
    const prefix = clickedData(event, 'prefix')?.prefix;
    if (prefix) {
      page.toggleTrace(prefix);
    }
  });
  byId('findings').addEventListener('click', (event) => {
    const link = clickedData(event, 'frame');
    if (link) {
      event.preventDefault();
      page.goToFrame(link.router ?? '', Number(link.frame));
      page.updateUrl();
      byId('network').scrollIntoView();
      slider.focus();
    }
  });
}

/** @param {Page} page */
function followUrl(page) {
  const wanted = new URLSearchParams(location.hash.slice(1));
  page.goToFrame(wanted.get('router') ?? '', Number(wanted.get('frame') ?? Infinity));
}

/**
 * Opens every collapsed section while the page is printed.
 * @param {Page} page
 */
function connectPrinting(page) {
  addEventListener('beforeprint', () => {
    const collapsed = [...document.querySelectorAll('details')].filter((each) => !each.open);
    collapsed.forEach((each) => (each.open = true));
    const restore = () => collapsed.forEach((each) => (each.open = false));
    addEventListener('afterprint', restore, { once: true });
  });
  matchMedia('print').addEventListener('change', () => page.map.viewport.apply());
}

async function start() {
  const data = await unpack(byId('data').textContent ?? '');
  byId('needs-script').hidden = true;
  if (Object.keys(data.places).length === 0) {
    return;
  }
  byId('network').hidden = false;
  const page = new Page(data);
  fillChooser(page);
  connectTimeline(page);
  connectMap(page);
  connectChoosers(page);
  connectLinks(page);
  connectPrinting(page);
  addEventListener('hashchange', () => followUrl(page));
  followUrl(page);
}

start();

// What the reader has chosen, and the controls that change it.

const slider = /** @type {HTMLInputElement} */ (byId('slider'));
const search = /** @type {HTMLInputElement} */ (byId('search'));
const chooser = /** @type {HTMLSelectElement} */ (byId('chooser'));
const targets = /** @type {HTMLSelectElement} */ (byId('destination'));
const stubs = /** @type {HTMLInputElement} */ (byId('stubs'));

class Page {
  /** @param {PageData} data */
  constructor(data) {
    this.data = data;
    this.axis = new TimeAxis(data);
    this.map = new NetworkMap(data);
    this.snapshot = new Snapshot(data, data.steps.length - 1);
    this.router = '';
    this.traced = ''; // the prefix whose path is highlighted
    this.way = NO_WAY;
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

  /**
   * End nodes and groups can be hidden, except one that a path leads to.
   * @param {string} name
   */
  isShown(name) {
    return (
      stubs.checked || Boolean(this.snapshot.nodeOf(name)?.dialect) || this.way.names.includes(name)
    );
  }

  showNodes() {
    const found = this.searchResults().map((node) => node.name);
    const chosen = [this.snapshot.nodeOf(this.router)?.name ?? ''];
    const nodes = this.snapshot.nodes.filter(({ name }) => this.isShown(name));
    this.map.drawNodes(nodes, { found, chosen, traced: this.way.names });
    byId('matches').textContent = search.value.trim() && `${found.length} found`;
  }

  showStep() {
    const step = this.data.steps[this.snapshot.step];
    const position = `Step ${this.snapshot.step + 1} of ${this.data.steps.length}`;
    const text = [position, `frame ${step.frame}`, step.time].filter(Boolean);
    slider.value = String(this.axis.sliderValue(this.snapshot.step));
    slider.ariaValueText = byId('moment').textContent = text.join(', ');
    showChanges(step);
  }

  /** @param {MapNode | undefined} node @param {Route[]} routes */
  showMap(node, routes) {
    if (this.way.names.length > 0) {
      this.map.drawWay(this.way);
    } else {
      const tree = treeOf(this.snapshot, routes).filter(({ child }) => this.isShown(child));
      this.map.drawTree(tree, node?.name);
    }
    const links = this.snapshot.links.filter(({ to }) => this.isShown(to));
    this.map.drawLinks(links, node?.name, this.way.names);
    this.showNodes();
  }

  show() {
    const node = this.snapshot.nodeOf(this.router);
    const tables = this.snapshot.tablesOf(node);
    this.way = wayBetween(this.snapshot, node, this.traced);
    this.showMap(node, tables?.routes ?? []);
    this.showStep();
    showWay(this.snapshot, this.way);
    targets.value = this.snapshot.nodeOf(this.traced)?.name ?? '';
    targets.selectedIndex = Math.max(targets.selectedIndex, 0);
    chooser.value = this.router in this.data.routers ? this.router : '';
    showRouter(this.router, node, Boolean(tables));
    showTables(this.snapshot, tables, this.traced);
  }

  /** Puts the view in the URL, so that a link to it can be shared. */
  updateUrl() {
    const frame = String(this.data.steps[this.snapshot.step].frame);
    const view = { router: this.router, frame, ...(this.traced && { to: this.traced }) };
    history.replaceState(null, '', `#${new URLSearchParams(view)}`);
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
   * @param {number} step @param {string} router
   * @param {string} traced The prefix whose path is to be shown, or nothing.
   */
  goTo(step, router, traced) {
    this.router = router;
    this.traced = traced;
    this.goToStep(step);
    if (this.way.names.length > 0) {
      this.map.reveal(this.way.names);
    } else {
      this.reveal(router);
    }
  }

  /** @param {number} frame */
  lastStepUpTo(frame) {
    return this.data.steps.findLastIndex((each) => each.frame <= frame);
  }

  /** @param {number} frame */
  firstStepFrom(frame) {
    return this.lastStepUpTo(frame - 1) + 1;
  }

  /** @param {string} prefix Nothing clears the path. */
  trace(prefix) {
    this.traced = prefix;
    this.show();
    this.map.reveal(this.way.names);
    this.updateUrl();
  }

  /**
   * Chooses a router, or shows the path to a node.
   * @param {MapNode | undefined} node @param {boolean} asDestination
   */
  select(node, asDestination) {
    if (node?.dialect && !(asDestination && this.router)) {
      this.choose(node.name);
    } else if (node) {
      this.trace(prefixOf(node.name));
    }
  }
}

/** @param {string} name Of a node. */
function prefixOf(name) {
  return name.includes('/') ? name : `${name}/32`;
}

/**
 * The data attributes of the clicked element, or of its nearest ancestor with this one.
 * @param {Event} event @param {string} name
 */
function clickedData(event, name) {
  const target = /** @type {Element} */ (event.target).closest(`[data-${name}]`);
  return /** @type {HTMLElement | null} */ (target)?.dataset;
}

/** @param {Page} page @param {HTMLSelectElement} select @param {string[]} routers */
function fillChooser(page, select, routers) {
  for (const address of routers.sort(new Intl.Collator('en', { numeric: true }).compare)) {
    const node = page.snapshot.nodeOf(address);
    select.add(new Option(node?.name === address ? nodeLabel(node) : address, address));
  }
}

/** @param {Page} page */
function connectTimeline(page) {
  const move = (/** @type {number} */ steps) => {
    page.goToStep(page.snapshot.step + steps);
    page.updateUrl();
  };
  /** @type {Record<string, number>} */
  const keys = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
  Object.assign(keys, { PageDown: -10, PageUp: 10, Home: -Infinity, End: Infinity });
  slider.max = String(AXIS_UNITS);
  slider.addEventListener('input', () => page.goToStep(page.axis.stepAt(slider.valueAsNumber)));
  slider.addEventListener('change', () => page.updateUrl());
  slider.addEventListener('keydown', (event) => {
    if (event.key in keys) {
      event.preventDefault();
      move(keys[event.key]);
    }
  });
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
      page.select(page.snapshot.nodeOf(clickedData(event, 'name')?.name ?? ''), event.shiftKey);
    }
  });
  stubs.addEventListener('change', () => page.show());
}

/** @param {Page} page */
function connectChoosers(page) {
  chooser.addEventListener('change', () => {
    page.goTo(page.snapshot.step, chooser.value, targets.value && prefixOf(targets.value));
    page.updateUrl();
  });
  targets.addEventListener('change', () =>
    page.trace(targets.value && prefixOf(targets.value)),
  );
  search.addEventListener('input', () => page.showNodes());
  search.addEventListener('keydown', (event) => {
    const [best] = event.key === 'Enter' ? page.searchResults() : [];
    page.select(best, false);
    page.reveal(best?.name ?? '');
  });
}

/** @param {Page} page */
function connectLinks(page) {
  byId('routes').addEventListener('click', (event) => {
    const prefix = clickedData(event, 'prefix')?.prefix;
    if (prefix) {
      page.trace(prefix === page.traced ? '' : prefix);
      /** @type {HTMLElement | null} */ (
        document.querySelector(`[data-prefix="${prefix}"]`)
      )?.focus();
    }
  });
  // A finding names a frame that shows it. A cause names the one from which it could be seen.
  const follow = (/** @type {Event} */ event, /** @type {(frame: number) => number} */ stepFor) => {
    const link = clickedData(event, 'frame');
    if (link) {
      event.preventDefault();
      page.goTo(stepFor(Number(link.frame)), link.router ?? '', '');
      page.updateUrl();
      slider.focus();
    }
  };
  byId('findings').addEventListener('click', (event) =>
    follow(event, (frame) => page.lastStepUpTo(frame)),
  );
  for (const id of ['verdict', 'bars']) {
    byId(id).addEventListener('click', (event) =>
      follow(event, (frame) => page.firstStepFrom(frame)),
    );
  }
}

/** @param {Page} page */
function followUrl(page) {
  const wanted = new URLSearchParams(location.hash.slice(1));
  const step = page.lastStepUpTo(Number(wanted.get('frame') ?? Infinity));
  page.goTo(step, wanted.get('router') ?? '', wanted.get('to') ?? '');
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

async function openPage() {
  const data = await unpack(byId('data').textContent ?? '');
  byId('needs-script').hidden = true;
  if (Object.keys(data.places).length === 0) {
    return;
  }
  byId('network').hidden = byId('state').hidden = false;
  const page = new Page(data);
  const routers = page.snapshot.nodes.filter((node) => node.dialect).map((node) => node.name);
  fillChooser(page, chooser, Object.keys(data.routers));
  fillChooser(page, targets, routers);
  connectTimeline(page);
  connectMap(page);
  connectChoosers(page);
  connectLinks(page);
  connectPrinting(page);
  addEventListener('hashchange', () => followUrl(page));
  followUrl(page);
}

openPage();

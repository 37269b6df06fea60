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

  /** @returns {Site[]} The sites that match the search, exact matches first. */
  searchResults() {
    const text = search.value.trim().toUpperCase();
    const namesOf = (/** @type {Site} */ site) => [site.callsign, site.name, ...site.addresses];
    const isExact = (/** @type {Site} */ site) => Number(namesOf(site).includes(text));
    return this.snapshot.sites
      .filter((site) => text && namesOf(site).some((name) => name.includes(text)))
      .sort((a, b) => isExact(b) - isExact(a));
  }

  showSites() {
    const found = this.searchResults().map((site) => site.name);
    const chosen = [this.snapshot.siteOf(this.router)?.name ?? ''];
    this.map.drawSites(this.snapshot.sites, { found, chosen, traced: this.path });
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
    const site = this.snapshot.siteOf(this.router);
    const tables = this.snapshot.tablesOf(site);
    const tree = treeOf(this.snapshot, tables?.routes ?? []);
    const end = this.snapshot.siteOf(this.traced);
    this.path = end ? pathToRoot(tree, end.name) : [];
    this.map.drawTree(tree, site?.name, this.path);
    this.map.drawArcs(this.snapshot.arcs, site?.name, this.path);
    this.showSites();
    this.showStep();
    showPath(this.snapshot, this.path);
    chooser.value = this.router in this.data.routers ? this.router : '';
    showRouter(this.router, site, Boolean(tables));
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
    const site = this.snapshot.siteOf(name);
    this.map.reveal(site ? [site.name] : []);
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
   * Chooses a router, or shows the path to a site of another kind.
   * @param {Site | undefined} site
   */
  select(site) {
    if (site?.dialect) {
      this.choose(site.name);
    } else if (site) {
      this.traced = site.kind === 'group' ? site.name : `${site.name}/32`;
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
    const site = page.snapshot.siteOf(address);
    chooser.add(new Option(site?.name === address ? siteLabel(site) : address, address));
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
      page.select(page.snapshot.siteOf(clickedData(event, 'name')?.name ?? ''));
    }
  });
}

/** @param {Page} page */
function connectChoosers(page) {
  chooser.addEventListener('change', () => {
    page.choose(chooser.value);
    page.reveal(chooser.value);
  });
  search.addEventListener('input', () => page.showSites());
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

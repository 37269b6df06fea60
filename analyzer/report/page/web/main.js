// What the reader has chosen, and the controls that change it.

const slider = /** @type {HTMLInputElement} */ (byId('slider'));
const search = /** @type {HTMLInputElement} */ (byId('search'));
const chooser = /** @type {HTMLSelectElement} */ (byId('chooser'));

class Page {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.map = new NetworkMap(data);
    this.scene = new Scene(data, data.steps.length - 1);
    this.router = '';
    this.traced = ''; // the prefix whose path is picked out
    /** @type {string[]} */
    this.path = [];
  }

  /** @returns {Site[]} What the search fits, with exact matches first. */
  found() {
    const text = search.value.trim().toUpperCase();
    const namesOf = (/** @type {Site} */ site) => [site.callsign, site.name, ...site.addresses];
    const isExact = (/** @type {Site} */ site) => Number(namesOf(site).includes(text));
    return this.scene.sites
      .filter((site) => text && namesOf(site).some((name) => name.includes(text)))
      .sort((a, b) => isExact(b) - isExact(a));
  }

  showSites() {
    const found = this.found().map((site) => site.name);
    const chosen = [this.scene.siteOf(this.router)?.name ?? ''];
    this.map.drawSites(this.scene.sites, { found, chosen, traced: this.path });
    byId('matches').textContent = search.value.trim() && `${found.length} found`;
  }

  showMoment() {
    const step = this.data.steps[this.scene.step];
    const place = `Step ${this.scene.step + 1} of ${this.data.steps.length}`;
    const text = [place, `frame ${step.frame}`, step.time && `${step.time} UTC`].filter(Boolean);
    slider.value = String(this.scene.step);
    slider.ariaValueText = byId('moment').textContent = text.join(', ');
    showChanges(step);
  }

  show() {
    const site = this.scene.siteOf(this.router);
    const tables = this.scene.tablesOf(site);
    const tree = treeOf(this.scene, tables?.routes ?? []);
    const end = this.scene.siteOf(this.traced);
    this.path = end ? pathToRoot(tree, end.name) : [];
    this.map.drawTree(tree, site?.name, this.path);
    this.map.drawArcs(this.scene.arcs, site?.name, this.path);
    this.showSites();
    this.showMoment();
    showPath(this.scene, this.path);
    chooser.value = this.router in this.data.routers ? this.router : '';
    showRouter(this.router, site, Boolean(tables));
    showTables(this.scene, tables, this.traced);
  }

  /** Keeps the view in the address, so that it can be passed on. */
  remember() {
    const frame = String(this.data.steps[this.scene.step].frame);
    history.replaceState(null, '', `#${new URLSearchParams({ router: this.router, frame })}`);
  }

  /** @param {number} step */
  goToStep(step) {
    this.scene = new Scene(this.data, Math.max(0, Math.min(step, this.data.steps.length - 1)));
    this.show();
  }

  /** @param {string} router */
  choose(router) {
    this.router = router;
    this.traced = '';
    this.show();
    this.remember();
  }

  /** @param {string} name */
  reveal(name) {
    const site = this.scene.siteOf(name);
    this.map.reveal(site ? [site.name] : []);
  }

  /** Goes to the step that was in force at the frame. @param {string} router @param {number} frame */
  visit(router, frame) {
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

  /** A router is chosen. For anything else, the way to it is shown. @param {Site | undefined} site */
  pick(site) {
    if (site?.dialect) {
      this.choose(site.name);
    } else if (site) {
      this.traced = site.kind === 'group' ? site.name : `${site.name}/32`;
      this.show();
    }
  }
}

/** The data attributes of what was clicked. @param {Event} event @param {string} name */
function clicked(event, name) {
  const target = /** @type {Element} */ (event.target).closest(`[data-${name}]`);
  return /** @type {HTMLElement | null} */ (target)?.dataset;
}

/** @param {Page} page */
function fillChooser(page) {
  const routers = Object.keys(page.data.routers);
  for (const address of routers.sort(new Intl.Collator('en', { numeric: true }).compare)) {
    const site = page.scene.siteOf(address);
    chooser.add(new Option(site?.name === address ? siteLabel(site) : address, address));
  }
}

/** @param {Page} page */
function connectTimeline(page) {
  const move = (/** @type {number} */ steps) => {
    page.goToStep(page.scene.step + steps);
    page.remember();
  };
  slider.max = String(page.data.steps.length - 1);
  slider.addEventListener('input', () => page.goToStep(slider.valueAsNumber));
  slider.addEventListener('change', () => page.remember());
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
      page.pick(page.scene.siteOf(clicked(event, 'name')?.name ?? ''));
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
    const [best] = event.key === 'Enter' ? page.found() : [];
    page.pick(best);
    page.reveal(best?.name ?? '');
  });
}

/** @param {Page} page */
function connectLinks(page) {
  byId('routes').addEventListener('click', (event) => {
    const prefix = clicked(event, 'prefix')?.prefix;
    if (prefix) {
      page.toggleTrace(prefix);
    }
  });
  byId('findings').addEventListener('click', (event) => {
    const link = clicked(event, 'frame');
    if (link) {
      event.preventDefault();
      page.visit(link.router ?? '', Number(link.frame));
      page.remember();
      byId('network').scrollIntoView();
      slider.focus();
    }
  });
}

/** @param {Page} page */
function followAddress(page) {
  const wanted = new URLSearchParams(location.hash.slice(1));
  page.visit(wanted.get('router') ?? '', Number(wanted.get('frame') ?? Infinity));
}

/** Paper cannot be unfolded. @param {Page} page */
function connectPrinting(page) {
  addEventListener('beforeprint', () => {
    const folded = [...document.querySelectorAll('details')].filter((each) => !each.open);
    folded.forEach((each) => (each.open = true));
    addEventListener('afterprint', () => folded.forEach((each) => (each.open = false)), {
      once: true,
    });
  });
  matchMedia('print').addEventListener('change', () => page.map.viewport.apply());
}

async function start() {
  const data = await unpack(byId('data').textContent ?? '');
  byId('unplayed').hidden = true;
  if (Object.keys(data.places).length === 0) {
    return;
  }
  byId('network').hidden = false;
  const page = new Page(data);
  fillChooser(page);
  for (const connect of [
    connectTimeline,
    connectMap,
    connectChoosers,
    connectLinks,
    connectPrinting,
  ]) {
    connect(page);
  }
  addEventListener('hashchange', () => followAddress(page));
  followAddress(page);
}

start();

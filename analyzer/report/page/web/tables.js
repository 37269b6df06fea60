// Fills in the chosen router's tables, and the list of what changed.

/** @type {Record<string, string>} */
const ROUTE_REMARKS = {
  'last-resort': 'last resort, by ERP factor',
  static: 'a manual route takes its place',
  'not-installed': 'not installed by this dialect',
};

/** @type {Record<string, string>} */
const NODE_REMARKS = {
  heard: 'Heard',
  unheard: 'Never heard; known from relayed bulletins',
  silent: 'No longer heard, so this is its last known state',
  down: 'Down, so this is its last known state',
};

/** @param {string} tag @param {string} className @param {...(Node | string)} children */
function element(tag, className, ...children) {
  const created = document.createElement(tag);
  created.className = className;
  created.append(...children);
  return created;
}

/** @param {...(Node | string)} children */
function cell(...children) {
  return element('td', '', ...children);
}

/** @param {number | string} number */
function numberCell(number) {
  return element('td', 'number', String(number));
}

/**
 * The word is also the cell's CSS class, which gives it its colour.
 * @param {string} word
 */
function colouredCell(word) {
  return element('td', word, word);
}

/**
 * An address or prefix, and the callsign that goes with it.
 * @param {Snapshot} snapshot @param {string} name
 */
function addressLabel(snapshot, name) {
  const callsign = element('small', '', snapshot.nodeOf(name)?.callsign ?? '');
  return element('div', '', element('span', 'name', name), ' ', callsign);
}

/**
 * @param {Snapshot} snapshot @param {Route} route
 * @param {string} traced The prefix whose path is shown.
 */
function routeCells(snapshot, route, traced) {
  const button = element('button', '', addressLabel(snapshot, route.prefix));
  button.dataset.prefix = route.prefix;
  button.title = 'Show the path on the map';
  button.ariaPressed = String(route.prefix === traced);
  const hops = route.nextHops.map((hop) => addressLabel(snapshot, hop));
  return [
    cell(button),
    cell(...(hops.length > 0 ? hops : ['own group'])),
    numberCell(route.cost),
    colouredCell(route.evidence),
    cell(route.parent),
    element('td', route.health === 'good' ? '' : route.health, remarkOn(route)),
  ];
}

/** @param {Route} route */
function healthText(route) {
  return `${route.health}: ${route.reason}`;
}

/** @param {Route} route */
function remarkOn(route) {
  const detour = route.detourCost > 0 && `a detour would cost ${route.detourCost}`;
  const seen = route.seenVia && `seen to go via ${route.seenVia}`;
  const health = route.health !== 'good' && healthText(route);
  return [health, seen, ROUTE_REMARKS[route.kind], detour].filter(Boolean).join('; ');
}

/** @param {Snapshot} snapshot @param {Bulletin} bulletin */
function bulletinCells(snapshot, bulletin) {
  const entries = bulletin.entries.map((entry) => {
    const [prefix, cost] = entry.split(' ');
    const name = snapshot.nodeOf(prefix)?.callsign || prefix;
    const created = element('span', 'entry', `${name} (${cost})`);
    created.title = prefix;
    return created;
  });
  return [
    cell(addressLabel(snapshot, bulletin.origin)),
    numberCell(bulletin.number),
    colouredCell(bulletin.evidence),
    numberCell(bulletin.frame),
    cell(...(entries.length > 0 ? entries : ['nothing'])),
  ];
}

/** @param {Snapshot} snapshot @param {Neighbour} neighbour */
function neighbourCells(snapshot, neighbour) {
  const { address, state, cost } = neighbour;
  return [cell(addressLabel(snapshot, address)), colouredCell(state), numberCell(cost || '–')];
}

/**
 * @template {{changed: boolean, kind?: string}} T
 * @param {string} id @param {T[]} items @param {(item: T) => Node[]} cellsOf
 */
function fillTable(id, items, cellsOf) {
  const rows = items.map((item) => {
    const row = element('tr', item.changed ? 'changed' : '', ...cellsOf(item));
    row.classList.toggle('uninstalled', item.kind === 'static' || item.kind === 'not-installed');
    return row;
  });
  const table = byId(id);
  table.querySelector('tbody')?.replaceChildren(...rows);
  table.querySelector('summary span')?.replaceChildren(`(${items.length})`);
}

/** @param {Snapshot} snapshot @param {Tables | undefined} tables @param {string} traced */
function showTables(snapshot, tables, traced) {
  const { routes, bulletins, neighbours } = tables ?? { routes: [], bulletins: [], neighbours: [] };
  byId('tables').hidden = !tables;
  byId('routes').classList.toggle('remarked', routes.some(remarkOn));
  fillTable('routes', routes, (route) => routeCells(snapshot, route, traced));
  fillTable('bulletins', bulletins, (bulletin) => bulletinCells(snapshot, bulletin));
  fillTable('neighbours', neighbours, (neighbour) => neighbourCells(snapshot, neighbour));
}

/** @param {MapNode} node @param {boolean} hasTables */
function describeRouter(node, hasTables) {
  const others = node.addresses.filter((address) => address !== node.name);
  const sentences = [
    NODE_REMARKS[node.kind],
    `Dialect: ${node.dialect}`,
    others.length > 0 && `Also ${others.join(', ')}`,
    !hasTables && 'Its tables were left out by --router',
  ];
  return `${sentences.filter(Boolean).join('. ')}.`;
}

/** @param {string} chosen @param {MapNode | undefined} node @param {boolean} hasTables */
function showRouter(chosen, node, hasTables) {
  const absence = chosen
    ? 'Not known as a router at this step.'
    : 'Choose one on the map or from the list, to see its routes and its database. Then choose a ' +
      'second under “Path to”, or click it with Shift held, to see the path between them.';
  byId('router-name').textContent = node ? nodeLabel(node) : chosen || 'No router chosen';
  byId('router-about').textContent = node?.dialect ? describeRouter(node, hasTables) : absence;
  byId('hello').hidden = !node?.hello;
  byId('hello')
    .querySelector('q')
    ?.replaceChildren(node?.hello ?? '');
}

/**
 * Writes the path out, since a map that fits a long one is too small to read.
 * @param {Snapshot} snapshot @param {Way} way
 */
function showWay(snapshot, way) {
  const names = way.names.map((name) => snapshot.nodeOf(name)?.callsign || name);
  const remark = element('span', way.health, way.remark);
  const parts = [element('b', '', names.join(' → ')), '. ', remark];
  byId('path').replaceChildren(...(names.length > 0 ? parts : []));
}

/** @param {Step} step */
function showChanges(step) {
  const items = step.changes.map((line) => {
    const [, kind, rest] = line.match(/^(\S+) +(.*)$/) ?? [line, '', line];
    return element('li', '', element('b', '', kind), rest.replaceAll(' -> ', ' → '));
  });
  const count = step.changeCount;
  if (count === 0) {
    items.push(
      element('li', 'faint', 'No router, link or next hop has changed since the last step.'),
    );
  } else if (count > items.length) {
    items.push(element('li', '', `and ${count - items.length} more`));
  }
  byId('changes-heading').textContent =
    count > 0 ? `${count} change${count === 1 ? '' : 's'} at this step` : 'At the end';
  byId('changes').replaceChildren(...items);
  byId('changes').scrollTop = 0;
}

// Joins the routers' stored next hops into the way that a datagram takes. The verdict on that way
// is the first router's route's health, which the analyzer has worked out.

/**
 * @typedef {{parent: string, child: string, evidence: string, health: string}} Branch
 * @typedef {{names: string[], health: string, remark: string}} Way
 */

/** @type {Way} */
const NO_WAY = { names: [], health: 'good', remark: '' };

/** @param {string} prefix @returns {{address: number, bits: number}} */
function parsePrefix(prefix) {
  const [address, bits = '32'] = prefix.replace(/#\d+/, '').split('/');
  return {
    address: address.split('.').reduce((sum, octet) => sum * 256 + Number(octet), 0),
    bits: Number(bits),
  };
}

/**
 * The longest match.
 * @param {Route[]} routes @param {string} destination
 */
function routeTo(routes, destination) {
  const wanted = parsePrefix(destination);
  const covers = (/** @type {Route} */ route) => {
    const { address, bits } = parsePrefix(route.prefix);
    const size = 2 ** (32 - bits);
    return bits <= wanted.bits && Math.floor(address / size) === Math.floor(wanted.address / size);
  };
  return routes
    .filter((route) => route.kind !== 'not-installed' && covers(route))
    .sort((a, b) => parsePrefix(b.prefix).bits - parsePrefix(a.prefix).bits)
    .at(0);
}

/**
 * The shortest-path tree: each route's last link, if both of its ends are on the map.
 * @param {Snapshot} snapshot @param {Route[]} routes @returns {Branch[]}
 */
function treeOf(snapshot, routes) {
  return routes.flatMap(({ parent: from, prefix, evidence, health }) => {
    const [parent, child] = [snapshot.nodeOf(from), snapshot.nodeOf(prefix)];
    return parent && child && parent !== child
      ? [{ parent: parent.name, child: child.name, evidence, health }]
      : [];
  });
}

/**
 * The nodes from the root to this one.
 * @param {Branch[]} tree @param {string} name
 */
function namesInTree(tree, name) {
  const parents = new Map(tree.map((branch) => [branch.child, branch.parent]));
  const names = [name];
  for (let next = parents.get(name); next && !names.includes(next); next = parents.get(next)) {
    names.unshift(next);
  }
  return names;
}

/**
 * Ends at the destination, at the hop that fails, or on coming back to a router. The result is
 * undefined if the tables of a router on the way were left out of the page.
 * @param {Snapshot} snapshot @param {MapNode} start @param {string} destination
 */
function namesByNextHops(snapshot, start, destination) {
  const end = snapshot.nodeOf(destination);
  const names = [start.name];
  for (let node = start; node !== end && node.dialect;) {
    const routes = snapshot.routesOf(node);
    if (!routes) {
      return undefined;
    }
    const route = routeTo(routes, destination);
    const next = route && snapshot.nodeOf(route.seenVia || route.nextHops[0] || route.prefix);
    if (!route || !next) {
      break;
    }
    const [failsFrom, failsTo] = route.failingHop.map((name) => snapshot.nodeOf(name));
    const fails = route.health === 'broken' && failsFrom === node && failsTo === next;
    const loops = names.includes(next.name);
    names.push(next.name);
    if (fails || loops) {
      break;
    }
    node = next;
  }
  return names;
}

/**
 * @param {Snapshot} snapshot @param {MapNode | undefined} start @param {string} destination
 * @returns {Way}
 */
function wayBetween(snapshot, start, destination) {
  const routes = snapshot.routesOf(start);
  const end = snapshot.nodeOf(destination);
  if (!start || !routes || !destination || start === end) {
    return NO_WAY;
  }
  const route = routeTo(routes, destination);
  if (!route) {
    return { names: [start.name], health: 'broken', remark: 'Broken: it has no route there.' };
  }
  const hops = namesByNextHops(snapshot, start, destination);
  const remarks = [
    route.health === 'good' ? `The cost is ${route.cost}.` : `The way is ${healthText(route)}.`,
    !hops && 'This is the way by its own database, since --router left out the other tables.',
  ];
  return {
    names: hops ?? namesInTree(treeOf(snapshot, routes), end?.name ?? start.name),
    health: route.health,
    remark: remarks.filter(Boolean).join(' '),
  };
}

# The reference router, with timers short enough for the suite to take seconds.
format: 1
name: reference
description: rspfref, the reference router of rspfscope
version: 22
attachment: {kind: tap}
ports: 2
options: [suspect-timer, cost-adjustment, poll-after-loss, restart-catch-up]

timers:
  reaction: 0.8
  hello: 1.5
  update: 5
  suspect: 3.5
  ping: 1
  hold: 2.5
  fragment: 1.5
  end_node: 8
  arp: 2

settings:
  maxping: 3
  horizon_link: 16
  horizon_group: 16
  horizon_local: 1
  horizon_portable: 16
  maximum_cost: 0
  quality_threshold: 0
  cost_factor: 1

files:
  router.yaml: |
    format: 1
    version: $version
    checksum: $checksum
    interfaces:
      - {name: $interface, cost: $port_cost, mtu: $mtu, broadcast: $broadcast}
    groups:
      - {prefix: $group}
      - {prefix: $costed_group, cost: $group_cost}
    manual_routes:
      - {prefix: $manual_prefix, via: $manual_via}
    horizons: {link: $horizon_link, group: $horizon_group, local: $horizon_local, portable: $horizon_portable}
    timers: {hello: $hello, update: $update, suspect: $suspect, ping: $ping, hold: $hold, fragment: $fragment, end_node: $end_node}
    maxping: $maxping
    maximum_cost: $maximum_cost
    quality: {threshold: $quality_threshold, cost_factor: $cost_factor}

# ARP is the kernel's, and its entries would outlast the test.
setup:
  - [sh, -c, 'echo $$(($$1 * 1000 / 2)) > /proc/sys/net/ipv4/neigh/$$0/base_reachable_time_ms', $interface, $arp]

start: rspfref router.yaml

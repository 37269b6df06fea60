# Costs, node groups and horizons as configured (Appendix I).
format: 1
vectors:
  - id: link-cost
    title: A neighbour is advertised at its interface's cost
    requirements: [A.I-link-cost, IV.6-cost-range]
    given: one-neighbour
    steps:
      - expect_nothing: {bulletin: {origin: dut, lists: A, cost: [0, 128..254]}, since: start}
        requirement: IV.6-cost-range
      - expect: {bulletin: {origin: dut, lists: A, cost: cost}, within: update}
        requirement: A.I-link-cost

  - id: cost-of-each-port
    title: Neighbours on ports of different cost are in different link groups
    requirements: [IV.6-group-by-cost-and-horizon, A.I-link-cost]
    device: {cost: 3, cost2: 11}
    given: neighbour-on-each-port
    steps:
      - expect:
          bulletin: {origin: dut, subsequence: 0, lists: [{lists: A, cost: 3}, {lists: K, cost: 11}]}
          within: update

  - id: node-group-listed
    title: Node groups are listed with their lengths, at their own cost or the interface's
    requirements: [A.I-node-group, A.I-node-group-cost]
    device: {groups: [net.0/25, {prefix: net.192/27, cost: 33}]}
    given: one-neighbour
    steps:
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: [net.0/25, net.192/27]}, within: update}
        requirement: A.I-node-group
      - expect:
          bulletin: {origin: dut, lists: [{lists: net.0/25, cost: cost}, {lists: net.192/27, cost: 33}]}
          since: stimulus
          within: update
        requirement: A.I-node-group-cost

  - id: node-group-host-bits
    title: A node group covers its whole prefix, whatever host bits were sent
    requirements: A.I-node-group-host-bits
    given: one-neighbour
    steps:
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, net.65/25]}}
      - route: {to: net.7, via: A}
      - route: {to: net.127, via: A}

  - id: horizon-link
    title: Neighbours are advertised with the link horizon
    requirements: A.I-horizon-link
    device: {horizon_link: 7}
    given: one-neighbour
    steps:
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: A, horizon: 7}, within: update}

  - id: horizon-group
    title: A node group has the group horizon, and so a link group of its own
    requirements: [A.I-horizon-group, IV.6-group-by-cost-and-horizon]
    device: {horizon_link: 7, horizon_group: 4, groups: net.0/25}
    given: one-neighbour
    steps:
      - expect:
          bulletin: {origin: dut, subsequence: 0, lists: net.0/25, horizon: 4}
          within: update
        requirement: A.I-horizon-group
      - expect:
          bulletin: {origin: dut, lists: [{lists: A, horizon: 7}, {lists: net.0/25, horizon: 4}]}
          since: stimulus
          within: update
        requirement: IV.6-group-by-cost-and-horizon

  - id: horizon-local
    title: An end node inside a node group has the local horizon
    requirements: A.I-horizon-local
    device: {horizon_local: 2, groups: E/31}
    given: [one-neighbour, e-finds-the-router, station: {name: E, chatter: true}]
    steps:
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: E, horizon: 2}, within: update}

  - id: horizon-portable
    title: An end node outside every node group has the portable horizon
    requirements: A.I-horizon-portable
    device: {horizon_portable: 5, groups: net.0/25}
    given: [one-neighbour, e-finds-the-router, station: {name: E, chatter: true}]
    steps:
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: E, horizon: 5}, within: update}

  - id: horizons-side-by-side
    title: End nodes inside and outside the second node group keep their horizons apart
    requirements: [A.I-horizon-local, A.I-horizon-portable, A.I-horizon-link]
    device: {horizon_link: 7, horizon_local: 2, horizon_portable: 5, groups: [net.0/25, E/31, A/31]}
    given:
      - one-neighbour
      - e-finds-the-router
      - send: {from: G, arp: dut}
      - station: {name: [E, G], chatter: true}
      - wait: reaction
    steps:
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: G, horizon: 5}, within: update}
        requirement: A.I-horizon-portable
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: E, horizon: 2}, since: stimulus, within: update + reaction}
        requirement: A.I-horizon-local
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: A, horizon: 7}, since: stimulus, within: update + reaction}
        requirement: A.I-horizon-link

  - id: cost-in-good-news
    title: Good news has the cost of the neighbour's own port, at either end of the range
    requirements: A.I-link-cost
    device: {cost: 1, cost2: 127}
    given: [neighbour-on-each-port, wait: reaction]
    steps:
      - expect_nothing:
          bulletin: [{origin: dut, lists: A, cost: not 1}, {origin: dut, lists: K, cost: not 127}]
          since: start

  - id: full-bulletin-has-no-more
    title: Every full bulletin has the neighbours and node groups, and nothing that was only learned
    requirements: [IV.2-full-bulletin-is-complete, II-adjacency-is-heard]
    device: {groups: net.128/25}
    given: [x-known, between-updates]
    steps:
      - send: {from: A, bulletins: {sequence: 3, lists: [dut, X, net.64/26]}}
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: [A, B, net.128/25]}, within: update}
        requirement: IV.2-full-bulletin-is-complete
      - expect_nothing:
          bulletin: [{origin: dut, lists: net.1}, {origin: dut, lists: net.64/26}]
          since: start
          for: 0
        requirement: II-adjacency-is-heard

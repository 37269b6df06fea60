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

# Stations that do not speak RSPF (III).
format: 1
preambles:
  e-finds-the-router:
    - send: {from: E, arp: dut}
    - expect: {arp: {operation: reply, to: E}}
    - send: {from: E, ping: dut}

vectors:
  - id: end-node-listed
    title: An end node that finds the router by ARP is advertised
    requirements: III-arp-end-node
    given: [one-neighbour, e-finds-the-router]
    steps:
      - expect: {bulletin: {origin: dut, lists: E}, since: start, within: startup + 2 * update}

  - id: end-node-outlasts-arp
    title: An end node stays listed after its ARP entry has expired
    requirements: III-end-node-outlasts-arp
    given:
      - one-neighbour
      - e-finds-the-router
      - expect: {bulletin: {origin: dut, lists: E}, since: start, within: startup + 2 * update}
    steps:
      - expect_nothing: {bulletin: {origin: dut, drops: E}, for: arp + hold + reaction}

  - id: end-node-expires
    title: An end node that has gone is dropped once the long timer has run out
    requirements: III-end-node-outlasts-arp
    given:
      - one-neighbour
      - e-finds-the-router
      - expect: {bulletin: {origin: dut, lists: E}, since: start, within: startup + 2 * update}
    steps:
      - silence: E
      - expect: {bulletin: {origin: dut, drops: E}, within: end_node + arp + hold + update}

  - id: no-redirect
    title: Traffic between two stations on one channel is forwarded without a redirect
    requirements: III-no-redirect
    given: [x-behind-a, e-finds-the-router]
    steps:
      - route: {to: X, via: A, from: E, within: 0, for: reaction}
      - expect_nothing: {icmp: {type: 5}, since: start}

  - id: end-node-becomes-router
    title: An end node that turns out to be a router gets a first exchange, and is listed
    requirements: [IV.3-first-exchange, IV.2-full-bulletin-is-complete]
    given:
      - x-known
      - between-updates
      - e-finds-the-router
      - wait: reaction
    steps:
      - station: {name: E, hellos: true}
      - expect: {bulletin: {origin: X, lists: net.1, to: E}, within: reaction}
        requirement: IV.3-first-exchange
      - send: {from: E, bulletins: {lists: [dut, net.3]}}
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: [A, B, E]}, within: update}
        requirement: IV.2-full-bulletin-is-complete

  - id: former-end-node-horizon
    title: An end node that turns out to be a router is listed with the link horizon from then on
    requirements: A.I-horizon-link
    device: {horizon_link: 7, horizon_portable: 3}
    given:
      - one-neighbour
      - e-finds-the-router
      - expect: {bulletin: {origin: dut, lists: E}, since: start, within: startup + 2 * update}
      - send: {from: E, arp: dut}
    steps:
      - station: {name: E, hellos: true}
      - expect: {bulletin: {origin: dut, lists: E, horizon: 7}, within: update}

  - id: router-is-no-end-node
    title: A neighbour that asks by ARP is still a router, with the link horizon
    requirements: A.I-horizon-link
    device: {horizon_link: 7, horizon_portable: 3}
    given: one-neighbour
    steps:
      - send: {from: A, arp: dut}
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: A, horizon: 7}, within: update}
      - expect_nothing: {bulletin: {origin: dut, subsequence: 0, lists: A, horizon: not 7}, since: stimulus}

  - id: end-node-stays-while-heard
    title: An end node that keeps sending outlasts the end node timer
    requirements: III-arp-end-node
    given:
      - one-neighbour
      - e-finds-the-router
      - station: {name: E, chatter: true}
      - expect: {bulletin: {origin: dut, lists: E}, since: start, within: startup + 2 * update}
      - wait: end_node / 2
      - send: {from: E, arp: dut}
    steps:
      - expect_nothing: {bulletin: {origin: dut, drops: E}, for: end_node * 3 / 4}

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

  - id: no-redirect
    title: Traffic between two stations on one channel is forwarded without a redirect
    requirements: III-no-redirect
    given: [x-behind-a, e-finds-the-router]
    steps:
      - route: {to: X, via: A, from: E, within: 0, for: reaction}
      - expect_nothing: {icmp: {type: 5}, since: start}

# What holds on the first port holds on the second, and between the two.
format: 1
vectors:
  - id: routes-on-second-port
    title: What lies behind a neighbour on the second port is sent out of that port
    requirements: V.3-routes-follow-paths
    given: x-known-with-k
    steps:
      - send:
          from: K
          bulletins: [{sequence: 2, lists: [dut, Y, net.128/25]}, {origin: Y, lists: [K, net.3]}]
      - route: {to: Y, via: K}
      - route: {to: net.3, via: K}
      - route: {to: net.200, via: K}
      - route: {to: net.1, via: A, from: L}

  - id: route-changes-port
    title: A route moves to the other port when that is cheaper, and back again
    requirements: V.3-routes-follow-paths
    device: {cost: 5, cost2: 5}
    given: x-known-with-k
    steps:
      - send: {from: K, bulletins: {sequence: 2, lists: [dut, X], cost: 2}}
      - route: {to: net.1, via: K}
      - send: {from: K, bulletins: {sequence: 3, lists: [dut, X], cost: 20}}
      - route: {to: net.1, via: A}

  - id: port-cost-in-paths
    title: A path starts with the cost of its own port
    requirements: V.2-least-cost
    ruling: cost-direction
    device: {cost: 3, cost2: 11}
    given: neighbour-on-each-port
    steps:
      - send: {from: A, bulletins: {sequence: 2, links: [{lists: dut, cost: 3}, {lists: [net.1, net.2], cost: 10}]}}
      - send:
          from: K
          bulletins: {sequence: 2, links: [{lists: dut, cost: 11}, {lists: net.1, cost: 3}, {lists: net.2, cost: 1}]}
      - route: {to: net.2, via: K}
      - route: {to: net.1, via: A, for: reaction}

  - id: flood-from-second-port
    title: What comes in on the second port is relayed on both
    requirements: [IV.3-flood-newer, IV.2-horizon-lowered]
    given:
      - neighbour-on-each-port
      - station: {name: L, hellos: true}
      - expect: {bulletin: {origin: [dut, dut.2], lists: L}, within: update}
      - between-updates
    steps:
      - send: {from: K, bulletins: {sequence: 2, lists: [dut, net.1]}}
      - expect: {bulletin: {origin: K, sequence: 2, lists: net.1, to: A}, within: update}
        requirement: IV.3-flood-newer
      - expect: {bulletin: {origin: K, sequence: 2, lists: net.1, to: L}, since: stimulus, within: update}
        requirement: IV.3-flood-newer
      - expect_nothing: {bulletin: {origin: K, lists: net.1, horizon: not 7}, since: stimulus, for: 0}
        requirement: IV.2-horizon-lowered

  - id: news-to-second-port
    title: Good news is relayed at once on the other port too, in both directions
    requirements: IV.6-good-news-relayed-at-once
    given: [x-known-with-k, between-updates]
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3}}
      - expect: {bulletin: {origin: X, lists: net.3, to: K}}
      - send: {from: K, bulletins: {subsequence: 1, lists: net.4}}
      - expect: {bulletin: {origin: K, lists: net.4, to: A}}

  - id: news-reaches-second-port
    title: Good and bad news reach the other port, at the latest with the next update
    requirements: IV.3-flood-newer
    given: x-known-with-k
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3}}
      - expect: {bulletin: {origin: X, lists: net.3, to: K}, within: update}
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 2, lists: net.1, cost: 255}}
      - expect: {bulletin: {origin: X, subsequence: 2, link_count: 1.., omits: net.1, to: K}, within: hold + update}

  - id: horizon-ends-on-second-port
    title: A bulletin with no horizon left does not cross to the other port, even as a bare header
    requirements: IV.2-horizon-ends-at-zero
    given: x-known-with-k
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3], horizon: 1}}
      - route: {to: net.3, via: A}
        twin: true
      - expect_nothing: {bulletin: {origin: X, sequence: 21, to: K}, since: stimulus, for: update}

  - id: copy-on-second-port
    title: A copy is no newer for coming in on the other port
    requirements: IV.3-flood-once
    given: [x-known-with-k, between-updates]
    steps:
      - send: {from: K, bulletins: {origin: X, sequence: 20, lists: [A, net.1, net.2]}}
      - expect_nothing: {bulletin: {origin: X, link_count: 1.., in_update: false}, for: 2 * reaction}

  - id: exchange-on-second-port
    title: A new neighbour on the second port gets the first exchange there
    requirements: IV.3-first-exchange
    given: [x-known, between-updates]
    steps:
      - station: {name: K, hellos: true}
      - expect: {bulletin: {origin: [dut, dut.2], lists: [A, B], to: K}, within: reaction}
      - expect: {bulletin: {origin: X, sequence: 20, lists: net.1, to: K}, since: stimulus, within: reaction}

  - id: answers-on-second-port
    title: A poll and an outdated bulletin on the second port are answered there
    requirements: [IV.3-answer-poll, IV.3-answer-stale]
    given: [x-known-with-k, between-updates]
    steps:
      - send: {from: K, to: dut, bulletins: {origin: X, sequence: 19}}
      - expect: {bulletin: {origin: X, sequence: 20, lists: net.1, to: K}}
        requirement: IV.3-answer-poll
      - send: {from: K, bulletins: {origin: X, sequence: 18, lists: [A, net.9]}}
      - expect: {bulletin: {origin: X, sequence: 20, lists: net.1, to: K}}
        requirement: IV.3-answer-stale

  - id: good-news-on-each-port
    title: A new neighbour on either port is announced on the other
    requirements: IV.6-good-news
    given: [neighbour-on-each-port, between-updates]
    steps:
      - station: {name: B, hellos: true}
      - expect: {bulletin: {origin: [dut, dut.2], lists: B, to: K}, within: reaction}
      - station: {name: L, hellos: true}
      - expect: {bulletin: {origin: [dut, dut.2], lists: L, to: A}, within: reaction}

  - id: update-on-each-port
    title: Both ports get each periodic update, with the neighbours of both and under one number
    requirements: [IV.8-periodic-full-bulletin, IV.2-full-bulletin-is-complete, IV.6-sequence-increments]
    given: [neighbour-on-each-port, between-updates]
    steps:
      - send: {from: A, hello: {}}
      - expect: {bulletin: {origin: [dut, dut.2], subsequence: 0, to: K}, within: update}
        requirement: IV.8-periodic-full-bulletin
      - expect:
          bulletin: {origin: [dut, dut.2], subsequence: 0, lists: [A, K], to: K}
          since: stimulus
          within: update
        requirement: IV.2-full-bulletin-is-complete
      - expect:
          bulletin: {origin: dut, subsequence: 0, lists: [A, K], to: A}
          since: stimulus
          within: update
          capture: {own: sequence}
        requirement: IV.2-full-bulletin-is-complete
      - expect: {bulletin: {origin: dut, subsequence: 0, sequence: own + 1, to: A}, within: update}
        requirement: IV.6-sequence-increments

  - id: packets-on-second-port
    title: On the second port too, packets have TTL 1, a right checksum and the device's address
    requirements: [I.4-ttl-one, IV.6-checksum, II.1-hello-address, I.4-broadcast-address]
    given:
      - x-known-with-k
      - send: {from: K, to: dut, bulletins: {origin: X, sequence: 19}}
      - send: {from: A, to: dut, bulletins: {origin: X, sequence: 19}}
      - expect: {hello: {port: 2}, within: hello}
    steps:
      - expect_nothing: {packet: {ttl: not 1}, since: start}
        requirement: I.4-ttl-one
      - expect_nothing: {packet: {checksum: bad}, since: start, for: 0}
        requirement: IV.6-checksum
      - expect_nothing: {hello: {address: {not: [dut, dut.2]}}, since: start, for: 0}
        requirement: II.1-hello-address
      - expect_nothing:
          packet: {port: 2, broadcast: true, destination: {not: [all, all.2]}}
          since: start
          for: 0
        requirement: I.4-broadcast-address

  - id: counter-of-each-port
    title: Each port counts its own frames, forwarded ones and fragments too
    requirements: II.4-frame-counter
    given:
      - x-known-with-k
      - expect: {hello: {port: 1}, within: hello, capture: {first: counter_offset}}
      - expect: {hello: {port: 2}, within: hello, capture: {second: counter_offset}}
      - send: {from: L, datagram: net.1, repeat: 6}
      - send: {from: K, ping: dut.2, repeat: 4}
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.1-200]}}
      - expect: {bulletin: {origin: X, sequence: 21, to: K}, within: update}
      - wait: reaction
    steps:
      - expect: {hello: {port: 1, counter_offset: first - 1 .. first + 1}, within: 2 * hello}
      - expect: {hello: {port: 2, counter_offset: second - 1 .. second + 1}, within: 2 * hello}

  - id: loss-on-second-port
    title: A silent neighbour on the second port is tested there, and reported lost on the first
    requirements: [II.3-ping-suspect, II.3-lose-silent-adjacency]
    given: [neighbour-on-each-port, wait: reaction]
    steps:
      - silence: K
      - expect: {test: {destination: K, port: 2}, arp: {destination: K, port: 2}, within: 2 * suspect}
        requirement: II.3-ping-suspect
      - expect: {bulletin: {origin: dut, drops: K, to: A}, within: maxping * ping + hold + update}
        requirement: II.3-lose-silent-adjacency

  - id: answer-on-second-port
    title: A suspect neighbour on the second port that answers its ping is kept
    requirements: II.3-answer-keeps-adjacency
    given:
      - neighbour-on-each-port
      - wait: 2 * reaction
      - station: {name: K, hellos: false}
      - expect: {test: {destination: K}, within: 2 * suspect}
    steps:
      - expect_nothing: {bulletin: {origin: dut, drops: K}, for: maxping * ping + hold + reaction}

  - id: end-node-on-second-port
    title: An end node on the second port is advertised, at that port's cost
    requirements: [III-arp-end-node, A.I-link-cost]
    device: {cost: 3, cost2: 11}
    given:
      - one-neighbour
      - send: {from: L, arp: dut.2}
      - expect: {arp: {operation: reply, to: L}}
      - send: {from: L, ping: dut.2}
    steps:
      - expect: {bulletin: {origin: dut, lists: L}, since: start, within: startup + 2 * update}
        requirement: III-arp-end-node
      - expect_nothing: {bulletin: {origin: dut, lists: L, cost: [1..10, 12..254]}, since: start, for: 0}
        requirement: A.I-link-cost

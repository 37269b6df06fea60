# Relaying, horizons, the first exchange and polls (IV.1 to IV.3).
format: 1
vectors:
  - id: update-broadcast
    title: On a connectionless link the periodic update is a broadcast
    requirements: IV.1-broadcast-on-connectionless
    given: [one-neighbour, wait: reaction]
    steps:
      - expect: {bulletin: {origin: dut, subsequence: 0, broadcast: true}, within: update}

  - id: full-bulletin-complete
    title: A full bulletin lists every neighbour
    requirements: IV.2-full-bulletin-is-complete
    given:
      - two-neighbours
      - station: {name: C, hellos: true}
      - expect: {bulletin: {origin: dut, lists: C}, within: update}
      - wait: reaction
    steps:
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: [A, B, C]}, within: update}

  - id: relay-keeps-numbers
    title: A relay changes neither sequence nor subsequence
    requirements: IV.2-relay-keeps-numbers
    given: x-behind-a
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 300, lists: [A, net.1]}}
      - expect: {bulletin: {origin: X, sequence: 300, subsequence: 0, lists: net.1}, within: update}
      - send: {from: A, bulletins: {origin: X, sequence: 300, subsequence: 3, lists: net.2}}
      - expect: {bulletin: {origin: X, sequence: 300, subsequence: 3, lists: net.2}, within: update}

  - id: relay-keeps-adjacencies
    title: A relay adds no adjacency, and drops none that has horizon left
    requirements: IV.2-relay-keeps-adjacencies
    given: x-behind-a
    steps:
      - send: {from: A, bulletins: {origin: X, lists: [A, net.1, net.2, net.64/26]}}
      - expect: {bulletin: {origin: X, only: [A, net.1, net.2, net.64/26]}, within: update}

  - id: relay-keeps-costs
    title: The costs of a router that is no neighbour are relayed as they came
    requirements: II.4-only-neighbours-adjust-cost
    given: x-behind-a
    steps:
      - send:
          from: A
          bulletins: {origin: X, links: [{lists: A, cost: 3}, {lists: net.1, cost: 127}]}
      - expect:
          bulletin: {origin: X, lists: [{lists: A, cost: 3}, {lists: net.1, cost: 127}]}
          within: update

  - id: horizon-lowered
    title: A relay lowers each horizon by 1
    requirements: IV.2-horizon-lowered
    given: x-behind-a
    steps:
      - send:
          from: A
          bulletins: {origin: X, links: [{lists: A, horizon: 9}, {lists: net.1, horizon: 2, cost: 6}]}
      - expect:
          bulletin: {origin: X, lists: [{lists: A, horizon: 8}, {lists: net.1, horizon: 1}]}
          within: update

  - id: horizon-ends
    title: A bulletin that arrives with horizon 1 is used, and goes no further
    requirements: IV.2-horizon-ends-at-zero
    given:
      - x-behind-a
      - send: {from: A, bulletins: {origin: X, lists: [A, net.1], horizon: 1}}
      - route: {to: net.1, via: A}
    steps:
      # A header without links, sent back to A, may be IV.3's acknowledgement.
      - expect_nothing:
          bulletin: [{origin: X, link_count: 1..}, {origin: X, to: B, broadcast: false}, {origin: X, in_update: true}]
          since: stimulus
          for: update + reaction

  - id: horizons-separate
    title: When one link group runs out of horizon, the others go on
    requirements: IV.2-horizons-are-separate
    given: x-behind-a
    steps:
      - send:
          from: A
          bulletins: {origin: X, links: [{lists: net.1, horizon: 1}, {lists: [A, net.2], cost: 6}]}
      - expect: {bulletin: {origin: X, only: [A, net.2]}, within: update}

  - id: first-exchange
    title: A new neighbour is sent the device's whole list and all that it holds
    requirements: IV.3-first-exchange
    given: [x-known, between-updates]
    steps:
      - station: {name: C, hellos: true}
      - expect: {bulletin: {origin: dut, lists: [A, B], to: C}, within: reaction}
      - expect: {bulletin: {origin: A, sequence: 2, lists: X, to: C}, since: stimulus, within: reaction}
      - expect: {bulletin: {origin: X, sequence: 20, lists: net.1, to: C}, since: stimulus, within: reaction}

  - id: several-bulletins
    title: A stale bulletin, news and a new one in one envelope are each judged alone
    requirements: IV.3-several-bulletins
    given: x-known
    steps:
      - send:
          from: A
          bulletins:
            - {origin: X, sequence: 19, lists: [A, net.9]}
            - {origin: A, sequence: 2, subsequence: 1, lists: Y}
            - {origin: Y, lists: [A, net.3]}
      - route: {to: net.3, via: A}
      - route: {to: net.9, via: none, for: reaction}

  - id: rest-of-envelope
    title: A new bulletin is used after a copy, a poll, the device's own or one that goes no further
    requirements: IV.3-several-bulletins
    given:
      - x-known
      - expect: {bulletin: {origin: dut, subsequence: 0}, within: update, capture: {seen: sequence}}
    steps:
      - send:
          from: A
          bulletins:
            - {origin: A, sequence: 2, lists: [dut, X]}
            - {origin: X, sequence: 21, lists: [A, net.11]}
      - route: {to: net.11, via: A}
      - send:
          from: A
          bulletins:
            - {origin: A, sequence: 2, lists: [dut, X], horizon: 2}
            - {origin: X, sequence: 22, lists: [A, net.12]}
      - route: {to: net.12, via: A}
      - send:
          from: A
          bulletins:
            - {origin: B, sequence: 0}
            - {origin: X, sequence: 23, lists: [A, net.13]}
      - route: {to: net.13, via: A}
      - send:
          from: A
          bulletins:
            - {origin: dut, sequence: seen, lists: [A, B]}
            - {origin: X, sequence: 24, lists: [A, net.14]}
      - route: {to: net.14, via: A}
      - send:
          from: A
          bulletins:
            - {origin: B, sequence: 2, lists: dut, horizon: 1}
            - {origin: X, sequence: 25, lists: [A, net.15]}
      - route: {to: net.15, via: A}
      - send:
          from: A
          bulletins:
            - {origin: A, sequence: 2, subsequence: 1, lists: net.40, cost: 255}
            - {origin: X, sequence: 26, lists: [A, net.16]}
      - route: {to: net.16, via: A}

  - id: flood-newer
    title: A bulletin from an unknown origin is relayed, and so is its successor
    requirements: IV.3-flood-newer
    given: x-behind-a
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 7, lists: [A, net.1]}}
      - expect: {bulletin: {origin: X, sequence: 7, lists: net.1, to: B}, within: update}
      - send: {from: A, bulletins: {origin: X, sequence: 8, lists: [A, net.2]}}
      - expect: {bulletin: {origin: X, sequence: 8, lists: net.2, to: B}, within: update}

  - id: flood-ahead-of-path
    title: A bulletin that arrives before any path to its origin is kept and relayed
    requirements: IV.3-flood-newer
    given: two-neighbours
    steps:
      - send: {from: A, bulletins: {origin: X, lists: [A, net.1]}}
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, X]}}
      - expect: {bulletin: {origin: X, lists: net.1, to: B}, since: start, within: startup + 2 * update}
      - route: {to: net.1, via: A}

  - id: flood-other-port
    title: A bulletin is relayed to the neighbours on another port
    requirements: IV.3-flood-newer
    given: neighbour-on-each-port
    steps:
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, X]}}
      - expect: {bulletin: {origin: A, sequence: 2, to: K}, within: update}

  - id: flood-once
    title: A second copy is not relayed, with the same horizon or a shorter one
    requirements: IV.3-flood-once
    given: [x-known, between-updates]
    steps:
      - send: {from: B, bulletins: {origin: X, sequence: 20, lists: [A, net.1, net.2]}}
      - send: {from: B, bulletins: {origin: X, sequence: 20, lists: [A, net.1, net.2], horizon: 3}}
      - expect_nothing: {bulletin: {origin: X, link_count: 1.., in_update: false}, for: 2 * reaction}

  - id: flood-longer-horizon
    title: A second copy with a longer horizon is relayed again
    requirements: IV.3-flood-longer-horizon
    given:
      - x-behind-a
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1], horizon: 3}}
      - expect: {bulletin: {origin: X, sequence: 20, lists: net.1}, within: update}
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1], horizon: 9}}
      - expect: {bulletin: {origin: X, lists: net.1, horizon: 4.., to: B}, within: update}

  - id: stale-corrected
    title: The sender of an outdated bulletin is sent the current one
    requirements: IV.3-answer-stale
    given: [x-known, between-updates]
    steps:
      - send: {from: B, bulletins: {origin: X, sequence: 15, lists: [A, net.9]}}
      - expect: {bulletin: {origin: X, sequence: 20, lists: [net.1, net.2], to: B}}

  - id: poll-answered
    title: A poll about another router is answered
    requirements: IV.3-answer-poll
    given: [x-known, between-updates]
    steps:
      - send: {from: B, to: dut, bulletins: {origin: X, sequence: 19}}
      - expect: {bulletin: {origin: X, sequence: 20, lists: [net.1, net.2], to: B}}

  - id: poll-about-itself
    title: A poll about the device itself is answered
    requirements: IV.3-answer-poll
    given:
      - one-neighbour
      - between-updates
      - expect: {bulletin: {origin: dut, subsequence: 0}, within: update, capture: {own: sequence}}
      - wait: reaction
    steps:
      - send: {from: A, to: dut, bulletins: {origin: dut, sequence: own - 1}}
      - expect: {bulletin: {origin: dut, lists: A, to: A}}

  - id: poll-not-stored
    title: Neither a poll nor an outdated bulletin is stored or relayed
    requirements: IV.3-poll-is-not-stored
    given: x-known
    steps:
      - send: {from: B, bulletins: {origin: X, sequence: 19}}
      - route: {to: net.1, via: A, for: reaction}
      - send: {from: B, bulletins: {origin: X, sequence: 18, lists: [A, net.9]}}
      - route: {to: net.1, via: A, for: reaction}
      - expect_nothing:
          bulletin:
            - {origin: X, sequence: 18..19, link_count: 1..}
            - {origin: X, sequence: 18..19, to: A}
          since: start
          for: update

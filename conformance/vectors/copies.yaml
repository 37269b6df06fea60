# A second copy of a bulletin: relayed if it has more horizon than any before it, and only then (IV.3).
format: 1
vectors:
  - id: news-flood-once
    title: A second copy of good or of bad news is not relayed
    requirements: IV.3-flood-once
    given:
      - x-and-y
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1]}}
      - send: {from: B, bulletins: {origin: Y, sequence: 20, lists: [B, net.2]}}
      - route: {to: net.2, via: B}
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3}}
      - send: {from: B, bulletins: {origin: Y, sequence: 20, subsequence: 1, lists: net.2, cost: 255}}
      - route: {to: net.3, via: A}
      - between-updates
    steps:
      - send: {from: B, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3}}
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3, horizon: 3}}
      - send: {from: B, bulletins: {origin: Y, sequence: 20, subsequence: 1, lists: net.2, cost: 255}}
      - expect_nothing: {bulletin: {origin: [X, Y], link_count: 1.., in_update: false}, for: 2 * reaction}

  - id: old-news-not-relayed
    title: Neither earlier news nor the full bulletin beneath it is flooded again
    requirements: IV.3-flood-once
    given:
      - x-known-with-k
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3}}
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 2, lists: net.4}}
      - route: {to: net.4, via: A}
      - between-updates
    steps:
      # The sender may be corrected, so only the other port is judged.
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3}}
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1, net.2]}}
      - expect_nothing: {bulletin: {origin: X, link_count: 1.., in_update: false, to: K}, for: 2 * reaction}

  - id: fragmented-flood-once
    title: A second copy is not relayed when it comes in fragments, or from the same sender
    requirements: IV.3-flood-once
    given: [x-known, between-updates]
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1, net.2]}, cuts: 17}
      - send: {from: A, to: dut, bulletins: {origin: X, sequence: 20, lists: [A, net.1, net.2]}}
      - expect_nothing: {bulletin: {origin: X, link_count: 1.., in_update: false}, for: 2 * reaction}

  - id: horizon-one-longer
    title: A copy with just one hop more is relayed, even if the first could go no further
    requirements: IV.3-flood-longer-horizon
    given:
      - x-behind-a
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1], horizon: 1}}
      - route: {to: net.1, via: A}
      - between-updates
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1], horizon: 2}}
      - expect: {bulletin: {origin: X, lists: net.1, horizon: 1, to: B}, within: update}
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1], horizon: 3}}
      - expect: {bulletin: {origin: X, lists: net.1, horizon: 2, to: B}, within: update}

  - id: longest-horizon-remembered
    title: After copies with horizons 3, 9 and 2, neither 6 nor another 9 is relayed
    requirements: IV.3-flood-once
    ruling: horizon
    given:
      - x-behind-a
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1], horizon: 3}}
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1], horizon: 9}}
      - route: {to: net.1, via: A}
      - between-updates
    steps:
      - send: {from: B, bulletins: {origin: X, sequence: 20, lists: [A, net.1], horizon: 2}}
      - send: {from: B, bulletins: {origin: X, sequence: 20, lists: [A, net.1], horizon: 6}}
      - send: {from: B, bulletins: {origin: X, sequence: 20, lists: [A, net.1], horizon: 9}}
      - expect_nothing: {bulletin: {origin: X, link_count: 1.., in_update: false}, for: 2 * reaction}

  - id: horizon-of-each-number
    title: A newer bulletin is relayed with any horizon, and its copies are compared with that one
    requirements: [IV.3-flood-newer, IV.3-flood-longer-horizon]
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3], horizon: 3}}
      - expect: {bulletin: {origin: X, sequence: 21, lists: net.3, to: B}, within: update}
        requirement: IV.3-flood-newer
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3], horizon: 5}}
      - expect: {bulletin: {origin: X, sequence: 21, lists: net.3, horizon: 3.., to: B}, within: update}
        requirement: IV.3-flood-longer-horizon

  - id: horizon-of-news
    title: A copy of news is compared with the horizon of that news, and not of its full bulletin
    requirements: IV.3-flood-longer-horizon
    given:
      - x-known
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3, horizon: 3}}
      - route: {to: net.3, via: A}
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3, horizon: 6}}
      - expect: {bulletin: {origin: X, lists: net.3, horizon: 3.., to: B}, within: update}

  - id: news-longer-horizon
    title: A second copy of news with a longer horizon is relayed again, and deletes nothing
    requirements: [IV.3-flood-longer-horizon, IV.6-news-is-merged]
    given:
      - x-known
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3, horizon: 3}}
      - route: {to: net.3, via: A}
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3, horizon: 12}}
      - expect: {bulletin: {origin: X, lists: net.3, horizon: 4.., to: B}, within: update}
        requirement: IV.3-flood-longer-horizon
      - route: {to: net.1, via: A, for: reaction}
        requirement: IV.6-news-is-merged

  - id: longer-copy-is-stored
    title: A copy with a longer horizon is stored, with the link group that the first had lost
    requirements: IV.3-flood-longer-horizon
    given:
      - x-behind-a
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1], horizon: 3}}
      - route: {to: net.1, via: A}
    steps:
      - send:
          from: A
          bulletins: {origin: X, sequence: 20, links: [{lists: [A, net.1], horizon: 9}, {lists: net.2, horizon: 4}]}
      - route: {to: net.2, via: A}
      - wait: reaction
      - send: {from: B, to: dut, bulletins: {origin: X, sequence: 19}}
      - expect: {bulletin: {origin: X, lists: net.1, horizon: 4.., to: B}}

  - id: shorter-copy-deletes-nothing
    title: A copy that has lost a link group on a longer way does not replace the stored one
    requirements: IV.3-flood-once
    given:
      - x-behind-a
      - send:
          from: A
          bulletins: {origin: X, sequence: 20, links: [{lists: [A, net.1], horizon: 9}, {lists: net.2, horizon: 4}]}
      - route: {to: net.2, via: A}
    steps:
      - send: {from: B, bulletins: {origin: X, sequence: 20, lists: [A, net.1], horizon: 3}}
      - route: {to: net.2, via: A, for: reaction}
      - x-twin

  - id: stale-with-longer-horizon
    title: An outdated bulletin stays outdated, however long its horizon
    requirements: IV.3-poll-is-not-stored
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 19, lists: [A, net.9], horizon: 30}}
      - route: {to: net.1, via: A, for: reaction}
      - expect_nothing: {bulletin: {origin: X, lists: net.9}, since: stimulus, for: 0}
      - x-twin

  - id: stale-keeps-number
    title: An outdated bulletin does not lower the stored number
    requirements: IV.3-poll-is-not-stored
    given: x-known
    steps:
      - send: {from: B, bulletins: {origin: X, sequence: 10}}
      - send: {from: B, bulletins: {origin: X, sequence: 11, lists: [A, net.8]}}
      - send: {from: B, bulletins: {origin: X, sequence: 12, lists: [A, net.9]}}
      - route: {to: net.1, via: A, for: reaction}
      - x-twin

  - id: own-bulletin-returns
    title: The device's own bulletin, relayed back to it, sets nothing off
    requirements: IV.3-flood-once
    given:
      - two-neighbours
      - wait: reaction
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: [A, B]}, within: update, capture: {own: sequence}}
      - wait: reaction
    steps:
      - send: {from: A, bulletins: {origin: dut, sequence: own, lists: [A, B], cost: cost, horizon: 2}}
      - expect_nothing: {bulletin: {origin: dut, link_count: 1..}}

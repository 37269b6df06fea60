# Sequence numbers, news and the periodic update (IV.5, IV.6, IV.8).
format: 1
vectors:
  - id: full-bulletin-replaces
    title: What a newer full bulletin omits is gone
    requirements: IV.5-full-bulletin-replaces
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.2]}}
      - route: {to: net.1, via: none}
      - route: {to: net.2, via: A}

  - id: one-router-address
    title: The device originates under one address on both ports
    requirements: IV.6-one-router-address
    given: [neighbour-on-each-port, wait: reaction]
    steps:
      - expect_nothing: {bulletin: {origin: dut.2}, since: start, for: update}
      - expect: {bulletin: {origin: dut, subsequence: 0, to: K}, within: update}

  - id: sequence-increments
    title: Each full bulletin takes the next number
    requirements: IV.6-sequence-increments
    given:
      - one-neighbour
      - wait: reaction
      - expect: {bulletin: {origin: dut, subsequence: 0}, within: update, capture: {own: sequence}}
    steps:
      - expect: {bulletin: {origin: dut, subsequence: 0, sequence: own + 1}, within: update}

  - id: sequence-restart
    title: Told of its own bulletin from before a restart, the device continues from that number
    requirements: IV.3-restart-catch-up
    when: {option: restart-catch-up}
    given:
      - one-neighbour
      - wait: reaction
      - expect: {bulletin: {origin: dut, subsequence: 0}, within: update, capture: {own: sequence}}
    steps:
      - send: {from: A, to: dut, bulletins: {origin: dut, sequence: own + 50, lists: [A, net.9]}}
      - expect:
          bulletin: {origin: dut, subsequence: 0, sequence: own + 51, lists: A, omits: net.9}
          within: update

  - id: sequence-wrap
    title: Sequence 3 is newer than 65530, and 65531 is then older
    requirements: IV.6-sequence-wrap
    given:
      - x-behind-a
      - send: {from: A, bulletins: {origin: X, sequence: 65530, lists: [A, net.1]}}
      - route: {to: net.1, via: A}
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 3, lists: [A, net.2]}}
      - route: {to: net.2, via: A}
      - send: {from: A, bulletins: {origin: X, sequence: 65531, lists: [A, net.1]}}
      - route: {to: net.2, via: A, for: reaction}

  - id: sequence-far-ahead
    title: Sequence 40000 is newer than 20, and 500 is then older
    requirements: IV.6-sequence-plain-order
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 40000, lists: [A, net.3]}}
      - route: {to: net.3, via: A}
      - send: {from: A, bulletins: {origin: X, sequence: 500, lists: [A, net.4]}}
      - route: {to: net.3, via: A, for: reaction}

  - id: sequence-past-32767
    title: Sequence 32768 is newer than 32767
    requirements: IV.6-sequence-plain-order
    given:
      - x-behind-a
      - send: {from: A, bulletins: {origin: X, sequence: 32767, lists: [A, net.1]}}
      - route: {to: net.1, via: A}
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 32768, lists: [A, net.2]}}
      - route: {to: net.2, via: A}

  - id: news-numbering
    title: News keeps the sequence of the latest full bulletin, and counts from 1
    requirements: IV.6-news-numbering
    given:
      - one-neighbour
      - wait: reaction
      - expect: {bulletin: {origin: dut, subsequence: 0}, within: update}
      - station: {name: B, hellos: true}
    steps:
      # A full bulletin may take the place of news, or go to B ahead of it.
      - expect: {bulletin: {origin: dut, lists: B, to: A}, within: update, capture: {used: sequence}}
      - expect: {bulletin: {origin: dut, sequence: used, subsequence: 0}, since: start, within: startup + 4 * update}
      - expect_nothing: {bulletin: {origin: dut, lists: B, subsequence: 2..}, since: stimulus}

  - id: news-merged
    title: News adds what it names, and leaves the rest
    requirements: IV.6-news-is-merged
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3}}
      - route: {to: net.3, via: A}
      - route: {to: net.1, via: A, for: reaction}

  - id: news-on-missed-bulletin
    title: News is merged even if its full bulletin was missed
    requirements: IV.6-news-is-merged
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, subsequence: 1, lists: net.3}}
      - route: {to: net.3, via: A}
      - route: {to: net.1, via: A, for: reaction}

  - id: good-news-sent
    title: A new neighbour is announced without waiting for the update timer
    requirements: IV.6-good-news
    given: [one-neighbour, between-updates]
    steps:
      - station: {name: B, hellos: true}
      - expect: {bulletin: {origin: dut, lists: B, to: A}, within: reaction}

  - id: good-news-relayed
    title: Good news is relayed as soon as it arrives
    requirements: IV.6-good-news-relayed-at-once
    given: [x-known, between-updates]
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3}}
      - expect: {bulletin: {origin: X, lists: net.3, to: B}}

  - id: bad-news-received
    title: A link at cost 255 is no longer used
    requirements: IV.6-bad-news-removes-link
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.1, cost: 255}}
      - route: {to: net.1, via: none}
      - route: {to: net.2, via: A}

  - id: bad-news-relayed
    title: Bad news is still bad news when it is relayed
    requirements: IV.2-relay-keeps-adjacencies
    given:
      - x-known
      - expect: {bulletin: {origin: X, sequence: 20}, since: stimulus, within: update}
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.1, cost: 255}}
      - expect: {bulletin: {origin: X, lists: net.1, cost: 255, to: B}, within: update}

  - id: bad-news-held
    title: Bad news is held back, and is dropped if the neighbour returns
    requirements: IV.6-bad-news-hold-down
    given:
      - two-neighbours
      - wait: 2 * reaction
      - station: {name: A, hellos: false, ping: false, arp: false}
      - expect: {test: {destination: A}, count: maxping, within: 2 * suspect + maxping * ping}
    steps:
      # Only news is judged: a full bulletin that omits A may be the periodic one.
      - expect_nothing: {bulletin: {origin: dut, lists: A, cost: 255}, for: ping + hold / 3}
      - station: {name: A, hellos: true, ping: true, arp: true}
      - expect_nothing: {bulletin: {origin: dut, lists: A, cost: 255}, for: hold + reaction}

  - id: update-periodic
    title: A full bulletin comes once per update interval, though nothing changes
    requirements: IV.8-periodic-full-bulletin
    given: [one-neighbour, wait: 2 * reaction]
    steps:
      - expect: {bulletin: {origin: dut, subsequence: 0}, within: update}
      - expect: {bulletin: {origin: dut, subsequence: 0}, not_before: update / 2, within: update}

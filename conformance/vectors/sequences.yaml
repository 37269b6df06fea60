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

  - id: empty-bulletin-replaces
    title: A newer full bulletin without links is no poll, and leaves its origin with none
    requirements: IV.5-full-bulletin-replaces
    ruling: bulletin-without-links
    given: x-with-news
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21}}
      - route: {to: net.2, via: none}
      - send: {from: A, bulletins: {origin: X, sequence: 22, lists: [A, net.4]}}
      - route: {to: net.4, via: A}
      - send: {from: A, bulletins: {origin: X, sequence: 23}}
      - route: {to: net.4, via: none}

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

  - id: sequence-wrap-edges
    title: The wrap is from over 65400 to under 100, for full bulletins and for news
    requirements: IV.6-sequence-wrap
    ruling: sequence-wrap
    given:
      - x-and-y
      - send: {from: A, bulletins: {origin: X, sequence: 65401, lists: [A, net.1]}}
      - send: {from: B, bulletins: {origin: Y, sequence: 65535, lists: [B, net.2]}}
      - route: {to: net.2, via: B}
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 99, lists: [A, net.3]}}
      - route: {to: net.3, via: A}
      - send: {from: B, bulletins: {origin: Y, sequence: 0, lists: [B, net.4]}}
      - route: {to: net.4, via: B}
      - send: {from: B, bulletins: {origin: Y, sequence: 0, subsequence: 1, lists: net.5}}
      - route: {to: net.5, via: B}
      - send: {from: B, bulletins: {origin: Y, sequence: 65535, subsequence: 2, lists: net.8}}
      - send: {from: A, bulletins: {origin: X, sequence: 65401, lists: [A, net.8]}}
      - route: {to: net.8, via: none, for: reaction}

  - id: sequence-beside-the-wrap
    title: 65400 is newer than 99, and 65401 than 100, whichever comes first
    requirements: IV.6-sequence-plain-order
    ruling: sequence-wrap
    given:
      - x-and-y
      - send: {from: A, bulletins: {origin: X, sequence: 99, lists: [A, net.1]}}
      - send: {from: B, bulletins: {origin: Y, sequence: 100, lists: [B, net.2]}}
      - route: {to: net.2, via: B}
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 65400, lists: [A, net.3]}}
      - route: {to: net.3, via: A}
      - send: {from: B, bulletins: {origin: Y, sequence: 65401, lists: [B, net.4]}}
      - route: {to: net.4, via: B}
      - send: {from: A, bulletins: {origin: X, sequence: 99, lists: [A, net.8]}}
      - send: {from: B, bulletins: {origin: Y, sequence: 100, lists: [B, net.8]}}
      - route: {to: net.8, via: none, for: reaction}

  - id: sequence-any-start
    title: An origin's first bulletin may have any number, and each origin counts by itself
    requirements: IV.3-flood-newer
    given: x-and-y
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 65500, lists: [A, net.1]}}
      - route: {to: net.1, via: A}
      - send: {from: B, bulletins: {origin: Y, sequence: 0, lists: [B, net.2]}}
      - route: {to: net.2, via: B}
      - expect: {bulletin: {origin: Y, sequence: 0, lists: net.2, to: A}, since: stimulus, within: update}

  - id: sequence-past-255
    title: Sequence 256 is newer than 255, and 1 is then older
    requirements: IV.6-sequence-plain-order
    given:
      - x-behind-a
      - send: {from: A, bulletins: {origin: X, sequence: 255, lists: [A, net.1]}}
      - route: {to: net.1, via: A}
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 256, lists: [A, net.2]}}
      - route: {to: net.2, via: A}
      - send: {from: A, bulletins: {origin: X, sequence: 1, lists: [A, net.1]}}
      - route: {to: net.2, via: A, for: reaction}

  - id: own-sequence-wraps
    title: The device's own sequence goes from 65535 to 0
    requirements: IV.3-restart-catch-up
    when: {option: restart-catch-up}
    given:
      - one-neighbour
      - send: {from: A, to: dut, bulletins: {origin: dut, sequence: 65000, lists: A}}
      - wait: reaction
    steps:
      - send: {from: A, to: dut, bulletins: {origin: dut, sequence: 65534, lists: A}}
      - expect: {bulletin: {origin: dut, subsequence: 0, sequence: 65535, lists: A}, within: update}
      - expect: {bulletin: {origin: dut, subsequence: 0, sequence: 0, lists: A}, within: update}

  - id: full-bulletin-drops-a-group
    title: A newer full bulletin ends a whole link group, and the links of its own origin only
    requirements: IV.5-full-bulletin-replaces
    given:
      - x-and-y
      - send: {from: B, bulletins: {origin: Y, lists: [B, net.1], cost: 30}}
      - send: {from: A, bulletins: {origin: X, links: [{lists: A}, {lists: [net.1, net.64/26], cost: 9, horizon: 3}]}}
      - route: {to: net.70, via: A}
    steps:
      - send: {from: B, bulletins: {origin: X, sequence: 2, lists: A, horizon: 1}}
      - route: {to: net.1, via: B}
      - route: {to: net.70, via: none}

  - id: update-while-busy
    title: Neither relays nor answers put the periodic update off
    requirements: IV.8-periodic-full-bulletin
    given: [x-known, between-updates]
    steps:
      - wait: update / 2
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3]}}
      - send: {from: B, to: dut, bulletins: {origin: X, sequence: 19}}
      - expect: {bulletin: {origin: dut, subsequence: 0}, within: update / 2}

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

  - id: update-despite-relays
    title: Relaying news and a full bulletin does not put off the periodic update
    requirements: IV.8-periodic-full-bulletin
    given:
      - x-known
      - wait: reaction
      - expect: {bulletin: {origin: dut, subsequence: 0}, within: update}
      - wait: update * 2 / 5
    steps:
      - send:
          from: A
          bulletins: [{origin: X, sequence: 20, subsequence: 1, lists: net.3}, {sequence: 3, lists: [dut, X]}]
      - expect: {bulletin: {origin: dut, subsequence: 0}, within: update * 3 / 5}

  - id: update-despite-news
    title: The device's own news does not put off its next full bulletin
    requirements: IV.8-periodic-full-bulletin
    given:
      - one-neighbour
      - wait: reaction
      - expect: {bulletin: {origin: dut, subsequence: 0}, within: update}
      - wait: update * 2 / 5
    steps:
      - send: {from: E, arp: dut}
      - send: {from: E, ping: dut}
      - expect: {bulletin: {origin: dut, subsequence: 0}, within: update * 3 / 5}

# The second loss and the return of a neighbour, and the device's own news of them (II.3, IV.6).
format: 1
preambles:
  # A has fallen silent, and has been reported lost.
  a-is-lost:
    - x-known
    - wait: reaction
    - silence: A
    - expect: {bulletin: {origin: dut, drops: A}, within: suspect + maxping * ping + hold + update}

  a-is-back:
    - a-is-lost
    - station: {name: A, hellos: true, ping: true, arp: true}
    - expect: {bulletin: {origin: dut, lists: A}, within: ping + update}

  a-fails-its-tests:
    - wait: 2 * reaction
    - station: {name: A, hellos: false, ping: false}
    - expect: {test: {destination: A}, count: maxping, within: 2 * suspect + maxping * ping}

vectors:
  - id: hellos-keep-adjacency
    title: Neighbours that keep saying hello are never suspect, and never announced anew
    requirements: II.3-traffic-keeps-adjacency
    given: [two-neighbours, between-updates]
    steps:
      - expect_nothing:
          ping: {destination: [A, B]}
          bulletin: {origin: dut, subsequence: 1..}
          for: suspect + hello + reaction

  - id: envelopes-keep-adjacency
    title: A neighbour that sends only envelopes does not become suspect
    requirements: II.3-traffic-keeps-adjacency
    given:
      - one-neighbour
      - wait: 2 * reaction
      - send: {from: A, hello: {}}
      - station: {name: A, hellos: false}
    steps:
      - expect_nothing: {test: {destination: A}, for: suspect / 2}
      - send: {from: A, bulletins: {sequence: 2, lists: dut}}
      - expect_nothing: {test: {destination: A}, for: suspect / 2}
      - send: {from: A, bulletins: {sequence: 2, lists: dut}}
      - expect_nothing: {test: {destination: A}, for: suspect / 2}

  - id: relayed-is-not-heard
    title: Neither its relayed bulletins nor another's ping replies keep a silent neighbour
    requirements: II.3-lose-silent-adjacency
    given: [two-neighbours, wait: reaction]
    steps:
      - silence: A
      - station: {name: B, hellos: false, chatter: true}
      - wait: suspect / 2
      - send: {from: B, bulletins: {origin: A, sequence: 2, lists: [dut, B]}}
      - station: {name: B, chatter: false}
      - wait: suspect / 2
      - send: {from: B, bulletins: {origin: A, sequence: 3, lists: [dut, B]}}
      - expect: {bulletin: {origin: dut, drops: A}, within: maxping * ping + hold + update}

  - id: loss-takes-routes
    title: The routes through a lost neighbour go, and the other neighbour stays
    requirements: [II.3-lose-silent-adjacency, IV.2-full-bulletin-is-complete]
    given:
      - x-known
      - send: {from: B, bulletins: {sequence: 2, lists: [dut, net.2], cost: 50}}
      - wait: reaction
      - silence: A
      - expect: {bulletin: {origin: dut, drops: A}, within: suspect + maxping * ping + hold + update}
    steps:
      - route: {to: net.2, via: B}
        requirement: II.3-lose-silent-adjacency
      - route: {to: net.1, via: none}
        requirement: II.3-lose-silent-adjacency
      - expect_nothing: {bulletin: {origin: dut, drops: B}, since: stimulus, for: 0}
        requirement: IV.2-full-bulletin-is-complete
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: B, omits: A}, within: update}
        requirement: IV.2-full-bulletin-is-complete

  - id: lost-neighbour-returns
    title: A neighbour that was lost is announced again, gets a first exchange, and carries routes
    requirements: [II.3-hello-makes-adjacency, IV.6-good-news, IV.3-first-exchange]
    given: [a-is-lost, between-updates]
    steps:
      - station: {name: A, hellos: true, ping: true, arp: true}
      - expect: {bulletin: {origin: dut, lists: A}, within: ping + update}
        requirement: II.3-hello-makes-adjacency
      - expect: {bulletin: {origin: dut, lists: A, to: B}, since: stimulus, within: reaction}
        requirement: IV.6-good-news
      - expect: {bulletin: {origin: B, link_count: 1.., to: A}, since: stimulus, within: reaction}
        requirement: IV.3-first-exchange
      - send: {from: A, bulletins: {sequence: 3, lists: [dut, net.3]}}
      - route: {to: net.3, via: A}
        requirement: II.3-hello-makes-adjacency

  - id: return-before-bad-news
    title: A neighbour that returns while its bad news is held is listed, and carries routes again
    requirements: II.3-hello-makes-adjacency
    given:
      - x-known
      - wait: 2 * reaction
      - station: {name: A, hellos: false, ping: false, arp: false}
      - expect: {test: {destination: A}, count: maxping, within: 2 * suspect + maxping * ping}
      - wait: ping + hold / 3
    steps:
      - station: {name: A, hellos: true, ping: true, arp: true}
      - wait: reaction
      - send: {from: A, bulletins: {sequence: 3, lists: [dut, net.3]}}
      - route: {to: net.3, via: A}
      - wait: hold
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: [A, B]}, within: update}

  - id: suspect-a-second-time
    title: A neighbour that answered only its last ping is kept, and gets all its pings the next time
    requirements: [II.3-answer-keeps-adjacency, II.3-ping-count]
    device: {maxping: 2}
    given:
      - one-neighbour
      - wait: 2 * reaction
      - station: {name: A, hellos: false, ping: false}
      - expect: {ping: {to: A}, within: 2 * suspect}
      - station: {name: A, ping: true}
      - expect: {ping: {to: A}, within: ping}
    steps:
      - station: {name: A, ping: false}
      - expect_nothing: {bulletin: {origin: dut, drops: A}, for: suspect}
        requirement: II.3-answer-keeps-adjacency
      - expect: {ping: {to: A}, count: 2, since: stimulus, within: 2 * suspect + 2 * ping}
        requirement: II.3-ping-count

  - id: suspect-says-hello
    title: A suspect neighbour that says hello is kept, though it answers no ping
    requirements: II.3-traffic-keeps-adjacency
    given:
      - one-neighbour
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, X]}}
      - wait: 2 * reaction
      - station: {name: A, hellos: false, ping: false}
      - expect: {ping: {to: A}, within: 2 * suspect}
    steps:
      - station: {name: A, hellos: true}
      - route: {to: X, via: A, within: 0, for: maxping * ping + reaction}
      - expect_nothing: {bulletin: {origin: dut, drops: A}, since: stimulus, for: hold}

  - id: two-lost-together
    title: Two neighbours that fall silent are both reported, each when its hold time is over
    requirements: [IV.6-bad-news, IV.6-bad-news-hold-down]
    given:
      - two-neighbours
      - station: {name: C, hellos: true}
      - expect: {bulletin: {origin: dut, lists: C}, within: update}
      - wait: 2 * reaction
      - station: {name: A, hellos: false, ping: false}
      - wait: hello
      - station: {name: B, hellos: false, ping: false}
    steps:
      - expect: {test: {destination: B}, count: maxping, within: 2 * suspect + maxping * ping}
        twin: true
      - expect_nothing: {bulletin: {origin: dut, lists: B, cost: 255}, for: ping + hold - reaction}
        requirement: IV.6-bad-news-hold-down
      - expect: {bulletin: {origin: dut, drops: B, to: C}, since: stimulus, within: 2 * suspect + maxping * ping + hold + update}
        requirement: IV.6-bad-news
      - expect: {bulletin: {origin: dut, drops: A, to: C}, since: stimulus, within: 2 * suspect + maxping * ping + hold + update}
        requirement: IV.6-bad-news

  # A periodic update may happen to come in time, so each loss is tried half an interval later too.
  - id: bad-news-in-time
    title: Bad news follows the hold time, and does not wait for the update
    requirements: IV.8-bad-news-in-time
    given: [two-neighbours, a-fails-its-tests]
    steps:
      - expect: {bulletin: {origin: dut, drops: A, to: B}, within: ping + hold}

  - id: later-bad-news-in-time
    title: Bad news is as prompt at another point of the update interval
    requirements: IV.8-bad-news-in-time
    given: [two-neighbours, wait: update / 2, a-fails-its-tests]
    steps:
      - expect: {bulletin: {origin: dut, drops: A, to: B}, within: ping + hold}

  - id: second-loss-in-time
    title: A neighbour that returns and is lost again is reported as promptly as the first time
    requirements: IV.8-bad-news-in-time
    given: [a-is-back, a-fails-its-tests]
    steps:
      - expect: {bulletin: {origin: dut, drops: A, to: B}, within: ping + hold}

  - id: later-second-loss-in-time
    title: A second loss is reported as promptly at another point of the update interval
    requirements: IV.8-bad-news-in-time
    given: [a-is-back, wait: update / 2, a-fails-its-tests]
    steps:
      - expect: {bulletin: {origin: dut, drops: A, to: B}, within: ping + hold}

  - id: bad-news-numbering
    title: Bad news has the sequence of the latest full bulletin, and the next one follows on
    requirements: [IV.6-news-numbering, IV.6-sequence-increments]
    given: [two-neighbours, between-updates]
    steps:
      - silence: A
      - expect:
          bulletin: {origin: dut, drops: A}
          within: suspect + maxping * ping + hold + update
          capture: {used: sequence}
        twin: true
      - expect: {bulletin: {origin: dut, sequence: used + 1, subsequence: 0}, within: update}
        requirement: IV.6-sequence-increments
      - expect_nothing:
          bulletin:
            - {origin: dut, lists: A, cost: 255, subsequence: 2..}
            - {origin: dut, lists: A, cost: 255, subsequence: 1, sequence: used + 1}
          since: stimulus
          for: 0
        requirement: IV.6-news-numbering
      - expect: {bulletin: {origin: dut, sequence: used, subsequence: 0}, since: start, within: 3 * suspect + maxping * ping + hold + 4 * update}
        requirement: IV.6-news-numbering

  - id: second-news-numbering
    title: A second new neighbour is announced at once too, under a number of its own
    requirements: [IV.6-good-news, IV.6-news-numbering]
    given: [one-neighbour, between-updates]
    steps:
      - station: {name: B, hellos: true}
      - expect: {bulletin: {origin: dut, lists: B, to: A}, within: reaction, capture: {used: sequence, part: subsequence}}
        requirement: IV.6-good-news
      - station: {name: C, hellos: true}
      - expect: {bulletin: {origin: dut, lists: C, to: A}, within: reaction}
        requirement: IV.6-good-news
      - expect_nothing:
          bulletin: {origin: dut, lists: C, sequence: used, subsequence: 0 .. part, broadcast: true}
          since: stimulus
        requirement: IV.6-news-numbering

  - id: end-node-news-numbering
    title: Each piece of news of end nodes has a number of its own
    requirements: IV.6-news-numbering
    given: [one-neighbour, between-updates, e-finds-the-router]
    steps:
      - expect:
          bulletin: {origin: dut, lists: E}
          since: start
          within: startup + 4 * update
          capture: {used: sequence, part: subsequence}
        twin: true
      - send: {from: F, arp: dut}
      - send: {from: F, ping: dut}
      - expect_nothing: {bulletin: {origin: dut, lists: F, sequence: used, subsequence: 0 .. part}, since: start}
      - expect_nothing: {bulletin: {origin: dut, lists: F, sequence: used, subsequence: part + 2 ..}, since: start, for: 0}

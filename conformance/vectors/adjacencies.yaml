# Gaining, keeping and losing a neighbour on a connectionless link (II.3), and link quality (II.4).
format: 1
vectors:
  - id: adjacency-needs-hearing
    title: A router that is only heard of, or heard through another, is no adjacency
    requirements: II-adjacency-is-heard
    given: x-known
    steps:
      - send: {from: A, ping: dut, source: X}
      - expect_nothing: {bulletin: {origin: dut, lists: X}, since: start, for: update + reaction}

  - id: adjacency-from-hello
    title: A router that says hello, and answers, becomes an adjacency
    requirements: II.3-hello-makes-adjacency
    given: started
    steps:
      - station: {name: A, hellos: true}
      - expect: {bulletin: {origin: dut, lists: A}, within: update}

  - id: suspect-after-silence
    title: A neighbour is pinged when it has been silent for the suspect time, and no sooner
    requirements: II.3-suspect-after-silence
    when: {option: suspect-timer}
    given:
      - one-neighbour
      - wait: 2 * reaction
      - send: {from: A, hello: {}}
      - station: {name: A, hellos: false}
    steps:
      - expect: {test: {destination: A}, not_before: suspect - reaction, within: 2 * suspect}

  - id: suspect-pinged
    title: A silent neighbour is pinged maxping times before it is given up
    requirements: [II.3-ping-suspect, II.3-ping-count]
    given:
      - one-neighbour
      - wait: 2 * reaction
      - station: {name: A, hellos: false, ping: false, arp: false}
    steps:
      - expect: {ping: {to: A}, within: 2 * suspect}
        requirement: II.3-ping-suspect
      - expect: {ping: {to: A}, count: maxping, since: stimulus, within: 2 * suspect + maxping * ping}
        requirement: II.3-ping-count
      - expect_nothing: {ping: {to: A}, for: ping + reaction}
        requirement: II.3-ping-count

  - id: suspect-answers
    title: A suspect neighbour that answers its ping is kept
    requirements: II.3-answer-keeps-adjacency
    given:
      - one-neighbour
      - wait: 2 * reaction
      - station: {name: A, hellos: false}
      - expect: {test: {destination: A}, within: 2 * suspect}
    steps:
      - expect_nothing: {bulletin: {origin: dut, drops: A}, for: maxping * ping + hold + reaction}

  - id: traffic-keeps-adjacency
    title: A neighbour that sends other traffic does not become suspect
    requirements: II.3-traffic-keeps-adjacency
    given:
      - one-neighbour
      - wait: 2 * reaction
    steps:
      - station: {name: A, hellos: false, chatter: true}
      - expect_nothing: {test: {destination: A}, for: suspect + hello + reaction}

  - id: silent-neighbour-lost
    title: A neighbour that answers nothing is reported lost, and then left out
    requirements: [II.3-lose-silent-adjacency, IV.6-bad-news]
    given: two-neighbours
    steps:
      - silence: A
      - expect: {bulletin: {origin: dut, drops: A}, within: suspect + maxping * ping + hold + update}
      - expect: {bulletin: {origin: dut, subsequence: 0, omits: A}, within: update}
        requirement: II.3-lose-silent-adjacency

  - id: counter-wrap
    title: A neighbour's counter that passes 65535 is not taken for loss
    requirements: II.4-counter-wrap
    device: {quality_threshold: 80}
    given:
      - started
      - station: {name: A, hellos: true, counter: 65500}
      - expect: {bulletin: {origin: dut, lists: A}, within: update}
      - wait: reaction
    steps:
      - send: {from: A, ping: dut, repeat: 40}
      - expect_nothing:
          test: {destination: A}
          bulletin: {origin: dut, lists: A, cost: not cost}
          for: 2 * hello + reaction

  - id: poor-link-suspect
    title: A neighbour whose frames mostly go unheard is pinged
    requirements: II.4-poor-link-is-suspect
    device: {quality_threshold: 80}
    given:
      - one-neighbour
      - wait: 2 * reaction
    steps:
      - station: {name: A, loss: 60}
      - expect: {test: {destination: A}, within: 2 * hello}

  - id: poor-link-cost
    title: The cost of a lossy link goes up, and comes down again
    requirements: II.4-adjust-cost
    when: {option: cost-adjustment}
    device: {quality_threshold: 80, cost_factor: 2}
    given: one-neighbour
    steps:
      - station: {name: A, loss: 60}
      - expect: {bulletin: {origin: dut, lists: A, cost: cost + 1 .. 127}, within: 2 * hello + update}
      - station: {name: A, loss: 0}
      - expect: {bulletin: {origin: dut, lists: A, cost: cost}, within: 2 * hello + update}

  - id: clean-link-cost
    title: A link that loses nothing has its interface's cost from the start, though costs may be raised
    requirements: A.I-link-cost
    when: {option: cost-adjustment}
    device: {quality_threshold: 80, cost_factor: 2}
    given: one-neighbour
    steps:
      - expect_nothing: {bulletin: {origin: dut, lists: A, cost: not cost}, since: start, for: 2 * hello}

  - id: fair-link-not-suspect
    title: A neighbour that loses less than the threshold allows is left alone, beside one that loses more
    requirements: II.4-poor-link-is-suspect
    device: {quality_threshold: 40}
    given:
      - two-neighbours
      - station: {name: [A, B], chatter: true}
      - wait: 2 * reaction
    steps:
      - station: {name: A, loss: 20}
      - station: {name: B, loss: 80}
      - expect: {test: {destination: B}, within: 2 * hello}
      - expect_nothing: {ping: {destination: A}, since: stimulus, for: 2 * hello}

  - id: poor-link-cost-limit
    title: A raised cost stays within 127, moves routes, and is that neighbour's alone
    requirements: [II.4-adjust-cost, IV.6-cost-range]
    when: {option: cost-adjustment}
    device: {cost: 100, quality_threshold: 80, cost_factor: 2}
    given:
      - two-neighbours
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, X]}}
      - send: {from: B, bulletins: {sequence: 2, lists: [dut, X], cost: 9}}
      - route: {to: X, via: A}
    steps:
      - station: {name: A, loss: 60}
      - expect: {bulletin: {origin: dut, lists: A, cost: not 100}, within: 2 * hello + update}
        requirement: II.4-adjust-cost
      - expect_nothing: {bulletin: {origin: dut, lists: A, cost: [0..99, 128..254]}, since: stimulus, for: 0}
        requirement: IV.6-cost-range
      - route: {to: X, via: B}
        requirement: II.4-adjust-cost

  - id: tentative-tested
    title: A new neighbour is tested, and is good once it answers
    requirements: [v22-II.3.1-test-new-neighbour, v22-II.3.1-answer-makes-good]
    when: {version: 22..}
    given: started
    steps:
      - station: {name: A, hellos: true}
      - expect: {ping: {to: A}, arp: {operation: request, destination: A}, within: ping}
        requirement: v22-II.3.1-test-new-neighbour
      - expect: {bulletin: {origin: dut, lists: A}, within: update}
        requirement: v22-II.3.1-answer-makes-good

  - id: tentative-test-count
    title: A new neighbour that does not answer is tested again, but at most maxping times
    requirements: v22-II.3.1-test-count
    when: {version: 22..}
    device: {maxping: 2}
    given: started
    steps:
      - station: {name: A, ping: false, arp: false}
      - station: {name: B, ping: false}
      - send: {from: A, hello: {}}
      - send: {from: B, hello: {}}
      - expect_nothing: {ping: {to: B}, beyond: maxping, for: maxping * ping + ping}
      - expect:
          ping: {to: A}
          arp: {operation: request, destination: A}
          count: 2
          since: start
          within: startup + hello + maxping * ping

  - id: tentative-not-advertised
    title: A neighbour that passes no test is never advertised
    requirements: [v22-II.3.3-tentative-not-advertised, v22-II.3.1-failure-forgets]
    when: {version: 22..}
    given: one-neighbour
    steps:
      - station: {name: B, ping: false, arp: false}
      - send: {from: B, hello: {}}
      # C's arrival makes the device send its whole list while B is still being tested.
      - station: {name: C, hellos: true}
      - expect_nothing: {bulletin: {origin: dut, lists: B}, for: maxping * ping - reaction}
        requirement: v22-II.3.3-tentative-not-advertised
      - expect_nothing:
          bulletin: {origin: dut, lists: B, cost: 0..255}
          for: hold + update + 2 * reaction
        requirement: v22-II.3.1-failure-forgets

  - id: tentative-needs-the-answer
    title: A new neighbour's own pings and ARP requests do not stand for an answer to the test
    requirements: v22-II.3.3-tentative-not-advertised
    when: {version: 22..}
    given: one-neighbour
    steps:
      - station: {name: B, hellos: true, ping: false, arp: false}
      - expect: {test: {destination: B}}
        twin: true
      - send: {from: B, arp: dut}
      - send: {from: B, ping: dut}
      - expect_nothing: {bulletin: {origin: dut, lists: B}, since: start, for: update + reaction}

  - id: second-test-passes
    title: A station that failed its test is tested afresh at a later hello, and then listed
    requirements: v22-II.3.1-answer-makes-good
    when: {version: 22..}
    given:
      - one-neighbour
      - station: {name: B, ping: false, arp: false}
      - send: {from: B, hello: {}}
      - wait: maxping * ping + ping + reaction
    steps:
      - station: {name: B, hellos: true, ping: true, arp: true}
      - expect: {bulletin: {origin: dut, lists: B}, within: hello + update}

  - id: tentative-not-routed
    title: No route leads through a neighbour that has not passed its test
    requirements: v22-II.3.3-tentative-not-routed
    when: {version: 22..}
    given:
      - one-neighbour
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, X], cost: 50}}
      - route: {to: X, via: A}
    steps:
      - station: {name: B, hellos: true, ping: false, arp: false}
      - send: {from: B, bulletins: {lists: [dut, X], cost: 1}}
      - route: {to: X, via: A, for: 2 * reaction}

  - id: prior-route-survives
    title: A station that fails its test is still reached the old way
    requirements: v22-II.3.1-prior-route-survives-failure
    when: {version: 22..}
    given:
      - one-neighbour
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, B]}}
      - route: {to: B, via: A}
    steps:
      - station: {name: B, ping: false, arp: false}
      - send: {from: B, hello: {}}
      - wait: maxping * ping + reaction
      - route: {to: B, via: A, within: 0, for: reaction}

  - id: prior-route-cheaper
    title: A new adjacency does not displace a cheaper route to the same station
    requirements: v22-II.3.1-cheaper-prior-route-stays
    when: {version: 22..}
    device: {cost: 2, cost2: 20}
    given:
      - one-neighbour
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, K], cost: 3}}
      - route: {to: K, via: A}
      - station: {name: K, hellos: true}
      - expect: {bulletin: {origin: dut, lists: K}, within: update}
    steps:
      - route: {to: K, via: A, within: 0, for: 2 * reaction}

  - id: suspect-still-used
    title: A suspect neighbour is still advertised, and still carries routes
    requirements: [v22-II.3.3-suspect-is-routed, v22-II.3.3-suspect-is-advertised]
    when: {version: 22..}
    given:
      - x-behind-a
      - wait: 2 * reaction
      - station: {name: A, hellos: false, ping: false, arp: false}
      - expect: {test: {destination: A}, within: 2 * suspect}
      - station: {name: C, hellos: true}
    steps:
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: [A, C]}, within: ping}
        requirement: v22-II.3.3-suspect-is-advertised
      - route: {to: X, via: A}
        requirement: v22-II.3.3-suspect-is-routed

  - id: lost-not-routed
    title: A lost neighbour carries no routes, and is announced at cost 255
    requirements: [v22-II.3.3-lost-not-routed, v22-II.3.3-lost-is-announced]
    when: {version: 22..}
    given:
      - two-neighbours
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, X], cost: 2}}
      - send: {from: B, bulletins: {sequence: 2, lists: [dut, X], cost: 20}}
      - route: {to: X, via: A}
    steps:
      - silence: A
      - route: {to: X, via: B, within: suspect + maxping * ping}
        requirement: v22-II.3.3-lost-not-routed
      - expect:
          bulletin: {origin: dut, drops: A}
          since: stimulus
          within: suspect + maxping * ping + hold + reaction
        requirement: v22-II.3.3-lost-is-announced
      - expect_nothing: {bulletin: {origin: dut, lists: A}, for: update + reaction}
        requirement: v22-II.3.3-lost-is-announced

# Bulletins that are sent from the database: in a first exchange, as an answer, and in the periodic
# update (IV.2, IV.3). After news, a router may send its merged list, or the full bulletin and the news.
format: 1
preambles:
  # X has one link group with horizon to spare, one with a last hop to go, and one that ends here.
  x-with-horizons:
    - x-behind-a
    - send:
        from: A
        bulletins:
          origin: X
          sequence: 20
          links:
            - {lists: [A, net.1], horizon: 9}
            - {lists: net.2, horizon: 2, cost: 6}
            - {lists: net.3, horizon: 1, cost: 7}
    - route: {to: net.3, via: A}

  x-relayed-rightly:
    - expect_nothing:
        bulletin:
          - {origin: X, lists: net.1, horizon: not 8}
          - {origin: X, lists: net.2, horizon: not 1}
        since: stimulus
        for: 0
      requirement: IV.2-horizon-lowered
    - expect_nothing: {bulletin: {origin: X, lists: net.3}, since: stimulus, for: 0}
      requirement: IV.2-horizon-ends-at-zero

vectors:
  - id: exchange-horizons
    title: The first exchange lowers each horizon by 1, for the second newcomer as for the first
    requirements: [IV.2-horizon-lowered, IV.2-horizon-ends-at-zero, IV.2-horizons-are-separate]
    given: x-with-horizons
    steps:
      - station: {name: C, hellos: true}
      - expect: {bulletin: {origin: X, link_count: 1.., to: C}, within: reaction}
        twin: true
      - wait: reaction
      - x-relayed-rightly
      - station: {name: D, hellos: true}
      - expect: {bulletin: {origin: X, lists: [net.1, net.2], to: D}, within: reaction}
        requirement: IV.2-horizons-are-separate
      - wait: reaction
      - x-relayed-rightly

  - id: answer-horizons
    title: The answers to a poll and to an outdated bulletin lower each horizon by 1
    requirements: [IV.2-horizon-lowered, IV.2-horizon-ends-at-zero, IV.2-horizons-are-separate]
    given: [x-with-horizons, between-updates]
    steps:
      - send: {from: B, to: dut, bulletins: {origin: X, sequence: 19}}
      - expect: {bulletin: {origin: X, sequence: 20, link_count: 1.., to: B}}
        twin: true
      - x-relayed-rightly
      - send: {from: B, bulletins: {origin: X, sequence: 18, lists: [A, net.9]}}
      - expect: {bulletin: {origin: X, sequence: 20, link_count: 1.., to: B}}
        twin: true
      - expect: {bulletin: {origin: X, lists: [net.1, net.2], to: B}, since: stimulus}
        requirement: IV.2-horizons-are-separate
      - x-relayed-rightly

  - id: update-horizons
    title: If periodic updates repeat a stored bulletin, each lowers its horizons by 1
    requirements: [IV.2-horizon-lowered, IV.2-horizon-ends-at-zero]
    given: x-with-horizons
    steps:
      - expect: {bulletin: {origin: dut, subsequence: 0, to: B}, count: 2, within: 2 * update}
        twin: true
      - wait: reaction
      - x-relayed-rightly

  - id: ended-bulletin-not-given
    title: A bulletin that arrived with horizon 1 is in no first exchange and in no answer
    requirements: IV.2-horizon-ends-at-zero
    given:
      - x-behind-a
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1], horizon: 1}}
      - route: {to: net.1, via: A}
    steps:
      - station: {name: C, hellos: true}
      - expect: {bulletin: {origin: A, link_count: 1.., to: C}, within: reaction}
        twin: true
      - expect_nothing: {bulletin: {origin: X, to: C, broadcast: false}, since: stimulus}
      - send: {from: B, to: dut, bulletins: {origin: X, sequence: 19}}
      - expect_nothing: {bulletin: {origin: X, link_count: 1..}, since: start}

  - id: own-horizon-kept
    title: The device's own bulletin has its whole horizon in a first exchange too
    requirements: A.I-horizon-link
    device: {horizon_link: 7}
    ruling: horizon
    given: [one-neighbour, wait: reaction]
    steps:
      - station: {name: B, hellos: true}
      - expect: {bulletin: {origin: dut, lists: A, to: B}, within: reaction}
        twin: true
      - send: {from: A, to: dut, bulletins: {origin: dut, sequence: 0}}
      - expect_nothing: {bulletin: {origin: dut, subsequence: 0, lists: A, horizon: not 7}, since: start}

  - id: stored-as-received
    title: A stored bulletin is sent with its own number, costs and prefixes
    requirements: [IV.2-relay-keeps-numbers, IV.2-relay-keeps-adjacencies, II.4-only-neighbours-adjust-cost]
    given:
      - x-behind-a
      - send:
          from: A
          bulletins: {origin: X, sequence: 300, links: [{lists: [A, net.64/26], cost: 3}, {lists: net.1, cost: 127}]}
      - route: {to: net.1, via: A}
      - between-updates
    steps:
      - station: {name: C, hellos: true}
      - expect: {bulletin: {origin: X, link_count: 1.., to: C}, within: reaction}
        twin: true
      - expect: {bulletin: {origin: X, only: [A, net.1, net.64/26], to: C}, since: stimulus, within: reaction}
        requirement: IV.2-relay-keeps-adjacencies
      - send: {from: B, to: dut, bulletins: {origin: X, sequence: 299}}
      - wait: reaction
      - expect_nothing:
          bulletin: [{origin: X, link_count: 1.., sequence: not 300}, {origin: X, subsequence: 1..}]
          since: start
          for: 0
        requirement: IV.2-relay-keeps-numbers
      - expect_nothing:
          bulletin: [{origin: X, lists: net.1, cost: not 127}, {origin: X, lists: net.64/26, cost: not 3}]
          since: start
          for: 0
        requirement: II.4-only-neighbours-adjust-cost

  - id: exchange-every-origin
    title: A first exchange holds every origin, though it takes several fragments
    requirements: IV.3-first-exchange
    given:
      - x-and-y
      - send:
          from: A
          bulletins: [{origin: X, lists: [A, W, net.1-60]}, {origin: W, lists: [X, net.61]}]
      - send:
          from: B
          bulletins: [{origin: Y, lists: [B, Z, net.101-160]}, {origin: Z, lists: [Y, net.161]}]
      - route: {to: net.161, via: B}
      - between-updates
    steps:
      - station: {name: C, hellos: true}
      - expect: {bulletin: {origin: X, only: [A, W, net.1-60], to: C}, within: reaction}
      - expect: {bulletin: {origin: Y, only: [B, Z, net.101-160], to: C}, since: stimulus, within: reaction}
      - expect: {bulletin: {origin: W, lists: net.61, to: C}, since: stimulus, within: reaction}
      - expect: {bulletin: {origin: Z, lists: net.161, to: C}, since: stimulus, within: reaction}
      - expect: {bulletin: {origin: B, lists: Y, to: C}, since: stimulus, within: reaction}

  - id: exchange-with-first-neighbour
    title: The very first neighbour is sent the whole list, node groups included
    requirements: IV.3-first-exchange
    device: {groups: net.0/25}
    given: started
    steps:
      - station: {name: A, hellos: true}
      - expect: {bulletin: {origin: dut, lists: net.0/25, to: A}, within: reaction}
      - expect: {bulletin: {origin: dut, lists: A, to: A}, since: stimulus, within: reaction}

  - id: exchange-after-news
    title: A first exchange tells of the news since a stored bulletin, good and bad
    requirements: IV.3-first-exchange
    given: [x-with-news, between-updates]
    steps:
      - station: {name: C, hellos: true}
      - expect: {bulletin: {origin: X, lists: net.2, to: C}, within: reaction}
      - expect: {bulletin: {origin: X, lists: net.3, to: C}, since: stimulus, within: reaction}
      - expect:
          bulletin:
            - {origin: X, sequence: 20, subsequence: 2, link_count: 1.., omits: net.1, to: C}
            - {origin: X, sequence: 20, lists: net.3, drops: net.1, to: C}
          since: stimulus
          within: reaction

  - id: answer-after-news
    title: The answer to a poll tells of the news since the stored bulletin, good and bad
    requirements: IV.3-answer-poll
    given: [x-with-news, between-updates]
    steps:
      - send: {from: B, to: dut, bulletins: {origin: X, sequence: 19}}
      - expect: {bulletin: {origin: X, lists: net.2, to: B}}
      - expect: {bulletin: {origin: X, lists: net.3, to: B}, since: stimulus}
      - expect:
          bulletin:
            - {origin: X, sequence: 20, subsequence: 2, link_count: 1.., omits: net.1, to: B}
            - {origin: X, sequence: 20, lists: net.3, drops: net.1, to: B}
          since: stimulus

  - id: replaced-is-forgotten
    title: Once a full bulletin has replaced the old one and its news, only that is sent
    requirements: IV.5-full-bulletin-replaces
    given:
      - x-with-news
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.1, net.4]}}
      - route: {to: net.4, via: A}
      - wait: reaction
    steps:
      - station: {name: C, hellos: true}
      - expect: {bulletin: {origin: X, link_count: 1.., to: C}, within: reaction}
        twin: true
      - expect: {bulletin: {origin: X, sequence: 21, subsequence: 0, only: [A, net.1, net.4], to: C}, since: stimulus, within: reaction}
      - expect_nothing:
          bulletin: [{origin: X, sequence: 20}, {origin: X, subsequence: 1..}]
          since: stimulus

  - id: answered-again
    title: A second poll is answered like the first, whoever sends it and however
    requirements: IV.3-answer-poll
    given: [x-known, between-updates]
    steps:
      - send: {from: B, to: dut, bulletins: {origin: X, sequence: 19}}
      - expect: {bulletin: {origin: X, sequence: 20, lists: net.1, to: B}}
      - send: {from: B, bulletins: {origin: X, sequence: 19}}
      - expect: {bulletin: {origin: X, sequence: 20, lists: net.1, to: B}}
      - send: {from: A, to: dut, bulletins: {origin: X, sequence: 18}}
      - expect: {bulletin: {origin: X, sequence: 20, lists: net.1, to: A}}

  - id: answer-each-origin
    title: Each outdated bulletin of an envelope is corrected, wherever it stands
    requirements: [IV.3-answer-stale, IV.3-several-bulletins]
    given: [x-known, between-updates]
    steps:
      - send:
          from: B
          bulletins:
            - {origin: B, sequence: 2, lists: dut}
            - {origin: A, sequence: 1, lists: dut}
            - {origin: X, sequence: 19, lists: [A, net.9]}
          cuts: 34
      - expect: {bulletin: {origin: A, sequence: 2, lists: X, to: B}}
      - expect: {bulletin: {origin: X, sequence: 20, lists: net.1, to: B}, since: stimulus}

  - id: stale-news-corrected
    title: News on an outdated bulletin draws the current bulletin too
    requirements: IV.3-answer-stale
    given: [x-known, between-updates]
    steps:
      - send: {from: B, bulletins: {origin: X, sequence: 19, subsequence: 4, lists: net.9}}
      - expect: {bulletin: {origin: X, sequence: 20, lists: [net.1, net.2], to: B}}

  - id: stale-from-origin
    title: A neighbour that sends an outdated bulletin of its own is sent the stored one
    requirements: IV.3-answer-stale
    given:
      - two-neighbours
      - send: {from: A, bulletins: {sequence: 40, lists: [dut, net.1]}}
      - route: {to: net.1, via: A}
      - between-updates
    steps:
      - send: {from: A, bulletins: {sequence: 1, lists: dut}}
      - expect: {bulletin: {origin: A, sequence: 40, lists: net.1, to: A}}

  - id: stale-about-itself
    title: An outdated bulletin of the device's own is corrected, and its links are not taken over
    requirements: [IV.3-answer-stale, IV.3-poll-is-not-stored]
    given:
      - one-neighbour
      - between-updates
      - expect: {bulletin: {origin: dut, subsequence: 0}, within: update, capture: {own: sequence}}
      - wait: reaction
    steps:
      - send: {from: A, bulletins: {origin: dut, sequence: own - 1, lists: [A, net.9]}}
      - expect: {bulletin: {origin: dut, lists: A, to: A}}
        requirement: IV.3-answer-stale
      - expect_nothing:
          bulletin: [{origin: dut, lists: net.9}, {origin: dut, sequence: own - 1, link_count: 1..}]
          since: stimulus
        requirement: IV.3-poll-is-not-stored

  - id: poll-across-wrap
    title: A poll with 65535 is answered with bulletin 0
    requirements: [IV.3-answer-poll, IV.6-sequence-wrap]
    given:
      - x-behind-a
      - send: {from: A, bulletins: {origin: X, sequence: 0, lists: [A, net.1]}}
      - route: {to: net.1, via: A}
      - between-updates
    steps:
      - send: {from: B, to: dut, bulletins: {origin: X, sequence: 65535}}
      - expect: {bulletin: {origin: X, sequence: 0, lists: net.1, to: B}}
      - route: {to: net.1, via: A, for: reaction}
        requirement: IV.6-sequence-wrap

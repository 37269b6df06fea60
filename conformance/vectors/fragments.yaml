# Fragments that the device receives: first and later ones, whole and with each kind of gap (IV.5, IV.7).
# For `cuts`: a node header has 8 octets, a link header 4, and an adjacency 5.
format: 1
preambles:
  # A leads to X, Y and Z, whose bulletins 20 list net.1, net.2 and net.3.
  three-origins:
    - two-neighbours
    - send:
        from: A
        bulletins:
          - {sequence: 2, lists: [dut, X, Y, Z]}
          - {origin: X, sequence: 20, lists: [A, net.1]}
          - {origin: Y, sequence: 20, lists: [A, net.2]}
          - {origin: Z, sequence: 20, lists: [A, net.3]}
    - route: {to: net.3, via: A}

vectors:
  - id: fragmented-replaces
    title: A bulletin that arrives whole in fragments replaces the old one, and is relayed whole
    requirements: [IV.5-full-bulletin-replaces, IV.2-relay-keeps-adjacencies]
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3, net.4, net.5]}, cuts: [17, 22]}
      - route: {to: net.5, via: A}
        twin: true
      - route: {to: net.1, via: none}
        requirement: IV.5-full-bulletin-replaces
      - route: {to: net.3, via: A}
        requirement: IV.5-full-bulletin-replaces
      - expect: {bulletin: {origin: X, sequence: 21, only: [A, net.3-5], to: B}, since: stimulus, within: update}
        requirement: IV.2-relay-keeps-adjacencies

  - id: bulletins-in-later-fragments
    title: Bulletins may start at the head or in the middle of a later fragment, envelope after envelope
    requirements: IV.7-reassembly
    given: three-origins
    steps:
      - send:
          from: A
          id: 65535
          bulletins:
            - {origin: X, sequence: 21, lists: [A, net.4]}
            - {origin: Y, sequence: 21, lists: [A, net.5]}
            - {origin: Z, sequence: 21, lists: [A, net.6]}
          cuts: [22, 39]
      - route: {to: net.5, via: A}
      - route: {to: net.6, via: A}
      - send: {from: A, to: dut, id: 0, bulletins: {origin: X, sequence: 22, lists: [A, net.7]}, cuts: 17}
      - route: {to: net.7, via: A}

  - id: fragmented-news
    title: News may come in fragments too
    requirements: [IV.7-reassembly, IV.6-news-is-merged]
    given: x-known
    steps:
      - send:
          from: A
          bulletins: {origin: X, sequence: 20, subsequence: 1, links: [{lists: [net.3, net.4]}, {lists: net.1, cost: 255}]}
          cuts: 17
      - route: {to: net.4, via: A}
        requirement: IV.7-reassembly
      - route: {to: net.1, via: none}
        requirement: IV.7-reassembly
      - route: {to: net.2, via: A}
        requirement: IV.6-news-is-merged

  - id: large-counts
    title: Counts of over 127 adjacencies, and many link groups and fragments, are read and relayed
    requirements: [IV.7-reassembly, IV.2-relay-keeps-adjacencies]
    given: x-behind-a
    steps:
      - send:
          from: A
          bulletins:
            origin: X
            links: [{lists: A, cost: 1}, {lists: net.1-255, cost: 2}, {lists: W, cost: 3}, {lists: Y, cost: 4}, {lists: Z}]
      - route: {to: net.255, via: A, within: update}
        requirement: IV.7-reassembly
      - route: {to: Z, via: A, within: update}
        requirement: IV.7-reassembly
      - expect: {bulletin: {origin: X, only: [A, W, Y, Z, net.1-255], to: B}, since: stimulus, within: update}
        requirement: IV.2-relay-keeps-adjacencies

  - id: two-senders-one-id
    title: Fragments of two senders are kept apart, though they alternate and have the same ID
    requirements: IV.7-reassembly
    given: x-and-y
    steps:
      - send: {from: A, bulletins: {origin: X, lists: [A, net.1]}, cuts: 17, only: 1, id: 700}
      - send: {from: B, bulletins: {origin: Y, lists: [B, net.2]}, cuts: 17, only: 1, id: 700}
      - send: {from: A, hello: {}}
      - send: {from: A, bulletins: {origin: X, lists: [A, net.1]}, cuts: 17, only: 2, id: 700}
      - send: {from: B, bulletins: {origin: Y, lists: [B, net.2]}, cuts: 17, only: 2, id: 700}
      - route: {to: net.1, via: A}
      - route: {to: net.2, via: B}

  - id: unicast-within-broadcast
    title: A unicast envelope between the fragments of a broadcast one leaves both whole
    requirements: IV.7-reassembly
    given: three-origins
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.4]}, cuts: 17, only: 1, id: 700}
      - send: {from: A, to: dut, bulletins: {origin: Y, sequence: 21, lists: [A, net.5]}, cuts: 17, id: 701}
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.4]}, cuts: 17, only: 2, id: 700}
      - route: {to: net.5, via: A}
      - route: {to: net.4, via: A}

  - id: slow-fragments
    title: A fragment that comes after a pause is still joined to the one before
    requirements: IV.7-reassembly
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3]}, cuts: 17, only: 1, id: 700}
      - wait: fragment / 5
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3]}, cuts: 17, only: 2, id: 700}
      - route: {to: net.3, via: A}

  - id: first-fragment-lost
    title: Without the first fragment, the bulletins that start in later ones count as whole
    requirements: [IV.7-resume-at-sync, IV.5-headless-data-ignored]
    given: three-origins
    steps:
      - send:
          from: A
          bulletins:
            - {origin: X, sequence: 21, lists: [A, net.4, net.7]}
            - {origin: Y, sequence: 21, lists: [A, net.5]}
            - {origin: Z, sequence: 21, lists: [A, net.6]}
          cuts: [17, 22, 66]
          only: [2, 3, 4]
      - route: {to: net.5, via: A, within: fragment}
        requirement: IV.7-resume-at-sync
      - route: {to: net.6, via: A}
        requirement: IV.7-resume-at-sync
      - route: {to: net.3, via: none}
        requirement: IV.7-resume-at-sync
      - route: {to: net.7, via: none, for: reaction}
        requirement: IV.5-headless-data-ignored
      - route: {to: net.1, via: A}
        requirement: IV.5-headless-data-ignored

  - id: whole-before-the-gap
    title: A bulletin that ended before the lost fragment is whole, and the one that it cut is not
    requirements: [IV.5-full-bulletin-replaces, IV.5-partial-reception]
    given: three-origins
    steps:
      - send:
          from: A
          bulletins:
            - {origin: X, sequence: 21, lists: [A, net.4]}
            - {origin: Y, sequence: 21, lists: [net.5, A]}
          cuts: 39
          only: 1
      - route: {to: net.5, via: A, within: fragment}
        requirement: IV.5-partial-reception
      - route: {to: net.1, via: none}
        requirement: IV.5-full-bulletin-replaces
      - route: {to: net.2, via: A}
        requirement: IV.5-partial-reception

  - id: middle-fragment-lost
    title: A bulletin whose middle is lost is not whole for having its end
    requirements: [IV.5-partial-reception, IV.5-partial-keeps-number]
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3, net.4, net.5]}, cuts: [22, 27], only: [1, 3]}
      - route: {to: net.3, via: A, within: fragment}
        requirement: IV.5-partial-reception
      - route: {to: net.1, via: A, for: reaction}
        requirement: IV.5-partial-reception
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3, net.4, net.5]}, cuts: [22, 27]}
      - route: {to: net.4, via: A}
        requirement: IV.5-partial-keeps-number

  - id: cut-between-link-groups
    title: A bulletin that lacks only its last link group is not whole
    requirements: IV.5-partial-reception
    given: x-known
    steps:
      - send:
          from: A
          bulletins: {origin: X, sequence: 21, links: [{lists: [A, net.3]}, {lists: net.1, cost: 6}]}
          cuts: 22
          only: 1
      - route: {to: net.3, via: A, within: fragment}
      - route: {to: net.1, via: A, for: reaction}

  - id: later-fragment-corrupt
    title: A later fragment with a bad checksum counts as lost
    requirements: IV.6-corrupt-envelope-ignored
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3, net.9]}, cuts: 22, only: 1, id: 700}
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3, net.9]}, cuts: 22, only: 2, id: 700, checksum: bad}
      - route: {to: net.9, via: none, for: fragment + reaction}
      - x-twin

  - id: partial-not-relayed-as-full
    title: Part of a bulletin is never passed on as if it were the whole
    requirements: IV.2-relay-keeps-adjacencies
    ruling: fragments
    given: [x-cut-short, route: {to: net.3, via: A, within: fragment}]
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3, net.2, net.4]}, cuts: 22, only: 1}
      - station: {name: C, hellos: true}
      - expect_nothing:
          bulletin: {origin: X, sequence: 21, subsequence: 0, link_count: 1.., omits: net.2}
          since: start
          for: fragment + reaction

  - id: partial-and-outdated
    title: Part of an outdated bulletin is ignored like the whole
    requirements: IV.3-poll-is-not-stored
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 19, lists: [A, net.9, net.8]}, cuts: 22, only: 1}
      - route: {to: net.9, via: none, for: fragment + reaction}
      - x-twin

  - id: partial-from-unknown-origin
    title: Part of an origin's first bulletin is used, and the whole one is still new
    requirements: [IV.5-partial-reception, IV.5-partial-keeps-number]
    given: x-behind-a
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1, net.2]}, cuts: 22, only: 1}
      - route: {to: net.1, via: A, within: fragment}
        requirement: IV.5-partial-reception
      - send: {from: B, bulletins: {origin: X, sequence: 20, lists: [A, net.1, net.2]}}
      - route: {to: net.2, via: A}
        requirement: IV.5-partial-keeps-number
      - expect: {bulletin: {origin: X, lists: net.2, to: A}, since: stimulus, within: update}
        requirement: IV.5-partial-keeps-number

  - id: partial-gives-no-number
    title: After part of an origin's first bulletin, a whole one with a lower number is still new
    requirements: [IV.5-partial-reception, IV.5-partial-keeps-number, IV.2-relay-keeps-numbers]
    given: x-behind-a
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [net.1, net.2]}, cuts: 17, only: 1}
      - route: {to: net.1, via: A, within: fragment}
        requirement: IV.5-partial-reception
      - expect_nothing: {bulletin: {origin: X, sequence: 21..65400}, since: stimulus}
        requirement: IV.2-relay-keeps-numbers
      - send: {from: B, bulletins: {origin: X, sequence: 10, lists: [A, net.3]}}
      - route: {to: net.3, via: A}
        requirement: IV.5-partial-keeps-number

  - id: news-after-partial
    title: What came in part of a bulletin is still there after news on that bulletin
    requirements: IV.6-news-is-merged
    given:
      - x-known
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.4, net.9]}, cuts: 22, only: 1}
      - route: {to: net.4, via: A, within: fragment}
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, subsequence: 1, lists: net.5}}
      - route: {to: net.5, via: A}
      - route: {to: net.4, via: A, within: 0, for: reaction}

  - id: partial-changes-cost
    title: A cost in the part that arrived replaces the stored one
    requirements: IV.5-partial-reception
    given:
      - two-neighbours
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, net.1], cost: 5}}
      - send: {from: B, bulletins: {sequence: 2, lists: [dut, net.1], cost: 10}}
      - route: {to: net.1, via: A}
    steps:
      - send: {from: A, bulletins: {sequence: 3, lists: [net.1, dut], cost: 15}, cuts: 17, only: 1}
      - route: {to: net.1, via: B, within: fragment}

  - id: partial-news-keeps-number
    title: After part of a piece of news, the whole piece is still new
    requirements: IV.5-partial-keeps-number
    given:
      - x-known
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: [net.3, net.4]}, cuts: 17, only: 1}
      - wait: fragment + reaction
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: [net.3, net.4]}}
      - route: {to: net.4, via: A}

  - id: next-envelope-after-loss
    title: A new envelope neither waits for the lost end of the last one, nor throws its start away
    requirements: [IV.5-envelopes-not-mixed, IV.5-partial-reception]
    given: three-origins
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.4, net.9]}, cuts: 22, only: 1}
      - send: {from: A, bulletins: {origin: Y, sequence: 21, lists: [A, net.5, net.6]}, cuts: 22}
      - route: {to: net.6, via: A}
        requirement: IV.5-envelopes-not-mixed
      - route: {to: net.4, via: A, within: fragment}
        requirement: IV.5-partial-reception
      - route: {to: net.1, via: A}
        requirement: IV.5-partial-reception

  - id: last-flag-in-each-bulletin
    title: The Last flag on a node group, and ahead of another bulletin, changes neither
    requirements: IV.5-last-flag-accepted
    given: three-origins
    steps:
      - send:
          from: A
          last: true
          bulletins:
            - {origin: X, sequence: 21, lists: [A, net.64/26]}
            - {origin: Y, sequence: 20, subsequence: 1, lists: net.2, cost: 255}
            - {origin: Z, sequence: 21, lists: [A, net.6]}
      - route: {to: net.127, via: A}
      - route: {to: net.6, via: A}
      - route: {to: net.2, via: none}

  - id: last-flag-moves
    title: The Last flag is right in news, in answers, and when a relay drops the last link group
    requirements: IV.5-last-flag
    given: x-known
    steps:
      - send:
          from: A
          bulletins: {origin: X, sequence: 21, links: [{lists: [A, net.1]}, {lists: net.2, cost: 6}, {lists: net.3, horizon: 1}]}
      - send: {from: A, bulletins: {origin: X, sequence: 21, subsequence: 1, lists: [net.4, net.5]}}
      - send: {from: B, to: dut, bulletins: {origin: X, sequence: 19}}
      - station: {name: C, hellos: true}
      - expect: {bulletin: {origin: X, lists: net.5}, within: update}
        twin: true
      - expect_nothing: {bulletin: {last: not right}, since: start}

  - id: answers-in-fragments
    title: A first exchange and an answer are split as rightly as a relay
    requirements:
      - IV.7-no-ip-fragmentation
      - IV.6-fragment-numbers
      - IV.6-sync-byte
      - IV.6-counts
      - IV.7-cut-between-adjacencies
      - IV.7-no-interleaving
    given:
      - long-relay
      - route: {to: net.255, via: A, within: update}
      - send: {from: A, bulletins: [{origin: W, lists: net.1-37}, {origin: Z, lists: [net.1-43]}]}
      - wait: reaction
    steps:
      - send: {from: B, to: dut, bulletins: {origin: X, sequence: 0}}
      - station: {name: C, hellos: true}
      - expect: {fragment: {total: 2.., to: C}, within: reaction}
        requirement: IV.7-no-ip-fragmentation
      # The packet checks judge the rest, on every envelope of the capture.
      - expect: {bulletin: {origin: X, total: 2.., to: C}, since: stimulus, within: reaction}
        requirement: [IV.6-fragment-numbers, IV.6-sync-byte, IV.6-counts, IV.7-cut-between-adjacencies, IV.7-no-interleaving]
      - expect_nothing: {packet: [{ip_fragmented: true}, {length: mtu - 19..}], since: start}
        requirement: IV.7-no-ip-fragmentation

  - id: answer-envelope-ids
    title: Two answers in a row have different envelope IDs
    requirements: IV.5-envelope-id
    given: [long-relay, between-updates]
    steps:
      - send: {from: B, to: dut, bulletins: {origin: X, sequence: 0}}
      - expect: {bulletin: {origin: X, link_count: 1.., to: B}, capture: {first: id}}
        twin: true
      - send: {from: B, to: dut, bulletins: {origin: Y, sequence: 0}}
      - expect: {bulletin: {origin: Y, link_count: 1.., to: B}}
        twin: true
      - expect_nothing: {bulletin: {origin: Y, id: first}, since: stimulus, for: 0}

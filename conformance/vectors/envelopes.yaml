# The envelope's format, fragments in both directions, and malformed packets (IV.5 to IV.7).
# For `cuts`: a node header has 8 octets, a link header 4, and an adjacency 5.
format: 1
preambles:
  # The device has a bulletin to relay that needs several fragments at any usual MTU.
  long-relay:
    - x-behind-a
    - send:
        from: A
        bulletins:
          - {origin: X, links: [{lists: [A, Y]}, {lists: net.1-200, cost: 6}, {lists: net.201-255, cost: 7}]}
          - {origin: Y, lists: net.1-60, cost: 9}

  # Of a bulletin 21 that would drop net.1, only the first part arrives.
  x-cut-short:
    - x-known
    - send:
        from: A
        bulletins: {origin: X, sequence: 21, lists: [A, net.3, net.2, net.4]}
        cuts: 22
        only: 1

vectors:
  - id: last-flag-sent
    title: The Last flag marks the final adjacency of each bulletin
    requirements: IV.5-last-flag
    given: x-known
    steps:
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: [A, B], last: right}, within: update}
      - expect_nothing: {bulletin: {last: not right}, since: start}

  - id: last-flag-accepted
    title: An adjacency with the Last flag is used like any other
    requirements: IV.5-last-flag-accepted
    given: one-neighbour
    steps:
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, net.1]}, last: true}
      - route: {to: net.1, via: A}

  - id: envelope-header
    title: Packets have the declared version, and type 1 or 3
    requirements: [IV.6-version, IV.6-packet-type]
    given:
      - started
      - station: {name: A, hellos: true}
      - wait: update + reaction
    steps:
      - expect_nothing: {packet: {version: not version}, since: start, for: 0}
        requirement: IV.6-version
      - expect_nothing: {packet: {type: {not: [1, 3]}}, since: start, for: 0}
        requirement: IV.6-packet-type
      - expect: {fragment: {}, since: start, within: startup + hello + update}
        requirement: IV.6-packet-type

  - id: envelope-checksum
    title: Every fragment has a right checksum of its own
    requirements: IV.6-checksum
    given: long-relay
    steps:
      - expect: {fragment: {number: 2..}, within: update}
      - expect_nothing: {fragment: {checksum: bad}, since: start}

  - id: envelope-ids
    title: Fragments share their envelope's ID, and the next envelope has another
    requirements: IV.5-envelope-id
    given:
      - long-relay
      - expect: {fragment: {number: 1, total: 2..}, within: update, capture: {first: id}}
    steps:
      - expect: {fragment: {number: 2, id: first}}
      - expect: {fragment: {number: 1, id: not first}, within: update}
      - expect_nothing: {fragment: {number: 1, id: first}}

  - id: fragments-sent
    title: A long envelope is split into numbered RSPF fragments, with sync bytes and right counts
    requirements:
      - IV.7-no-ip-fragmentation
      - IV.6-fragment-numbers
      - IV.6-sync-byte
      - IV.6-counts
      - IV.7-cut-between-adjacencies
      - IV.7-no-interleaving
    given: long-relay
    steps:
      - expect: {fragment: {total: 2..}, within: update, capture: {parts: total}}
        requirement: IV.7-no-ip-fragmentation
      - expect_nothing: {packet: [{ip_fragmented: true}, {length: mtu - 19..}], since: start}
        requirement: IV.7-no-ip-fragmentation
      - expect: {fragment: {number: parts, total: parts}, since: stimulus, within: update + reaction}
        requirement: IV.6-fragment-numbers
      - expect_nothing: {fragment: {number: 1, sync: not 4}, since: start, for: 0}
        requirement: IV.6-sync-byte
      # The packet checks judge the rest, on every envelope of the capture.
      - expect: {bulletin: {origin: X, total: 2..}, since: stimulus, within: update + reaction}
        requirement: [IV.6-counts, IV.7-cut-between-adjacencies, IV.7-no-interleaving]

  - id: fragments-joined
    title: A bulletin is read across fragments, wherever they are cut
    requirements: IV.7-reassembly
    given: x-behind-a
    steps:
      - send:
          from: A
          bulletins: {origin: X, links: [{lists: [A, net.1, net.2]}, {lists: [net.3, net.4], cost: 6}]}
          cuts: [17, 27, 31]
      - route: {to: net.2, via: A}
      - route: {to: net.4, via: A}

  - id: partial-bulletin
    title: What arrives of a bulletin is used, and nothing is deleted for being absent
    requirements: IV.5-partial-reception
    given: x-cut-short
    steps:
      - route: {to: net.3, via: A, within: fragment}
      - route: {to: net.1, via: A, for: reaction}

  - id: partial-keeps-number
    title: After part of a bulletin, a whole copy still counts as new
    requirements: IV.5-partial-keeps-number
    given: [x-cut-short, wait: fragment + reaction]
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3, net.2, net.4]}}
      - route: {to: net.4, via: A}
      - route: {to: net.1, via: none}

  - id: poll-after-loss
    title: The device polls for a bulletin that it got only part of
    requirements: IV.5-poll-after-loss
    when: {option: poll-after-loss}
    given: x-cut-short
    steps:
      - expect: {bulletin: {origin: X, sequence: 20, in_update: false, to: A}, within: fragment}

  - id: resume-at-sync
    title: After a lost fragment, reading resumes at the sync byte and not before
    requirements: [IV.7-resume-at-sync, IV.5-headless-data-ignored]
    given:
      - one-neighbour
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, X, Y, Z]}}
      - route: {to: Z, via: A}
    steps:
      # The lost fragment holds the end of X and the start of Y; net.4 follows with no header.
      - send:
          from: A
          bulletins:
            - {origin: X, lists: [net.1, net.2]}
            - {origin: Y, lists: [net.3, net.4]}
            - {origin: Z, lists: [A, net.5]}
          cuts: [17, 39]
          only: [1, 3]
      - route: {to: net.4, via: none, for: fragment + reaction}
        requirement: IV.5-headless-data-ignored
      - route: {to: net.5, via: A}
        requirement: IV.7-resume-at-sync

  - id: envelopes-not-mixed
    title: Fragments with different envelope IDs are not joined
    requirements: IV.5-envelopes-not-mixed
    given: x-behind-a
    steps:
      - send: {from: A, bulletins: {origin: X, lists: [A, net.1]}, cuts: 17, only: 1, id: 700}
      - send: {from: A, bulletins: {origin: Y, lists: [A, net.2]}, cuts: 17, only: 2, id: 701}
      - route: {to: net.2, via: none, for: fragment + reaction}
      - send: {from: A, bulletins: {origin: X, sequence: 2, lists: [A, net.3]}}
      - route: {to: net.3, via: A}

  - id: envelope-corrupt
    title: An envelope with a bad checksum is neither used nor relayed
    requirements: IV.6-corrupt-envelope-ignored
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.8]}}
      - route: {to: net.8, via: A}
        twin: true
      - send: {from: A, bulletins: {origin: X, sequence: 23, lists: [A, net.9]}, checksum: bad}
      - route: {to: net.9, via: none, for: reaction}
      - expect_nothing: {bulletin: {origin: X, sequence: 23}, since: stimulus, for: update}
      - send: {from: A, bulletins: {origin: X, sequence: 22, lists: [A, net.3]}}
      - route: {to: net.3, via: A}

  - id: unknown-version-and-type
    title: Packets of an unknown version or type are ignored
    requirements: [IV.6-version, IV.6-packet-type]
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.8]}, version: 99}
      - route: {to: net.8, via: none, for: reaction}
        requirement: IV.6-version
      - send: {from: A, bulletins: {origin: X, sequence: 22, lists: [A, net.9]}, type: 2}
      - route: {to: net.9, via: none, for: reaction}
        requirement: IV.6-packet-type
      - send: {from: A, bulletins: {origin: X, sequence: 23, lists: [A, net.3]}}
      - route: {to: net.3, via: A}

  - id: short-packets
    title: Packets that end inside their header do no harm
    requirements: II.1-hello-format
    given: x-known
    steps:
      - send: {from: C, hello: {}, truncate: 6}
      - send: {from: A, bulletins: {origin: X, sequence: 30, lists: A}, truncate: 7}
      - send: {from: A, raw: "15", checksum: as-written}
      - expect_nothing: {bulletin: {origin: dut, lists: C}, for: 2 * reaction}
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3]}}
      - route: {to: net.3, via: A}

  - id: counts-overrun
    title: Counts that run past the end of a packet do not stop the router
    requirements: IV.6-counts
    given: x-known
    steps:
      # The text does not say whether any of such a packet is used, so Y and Z lie nowhere.
      - send: {from: A, bulletins: {origin: Y, lists: net.8, count: 200}}
      - send: {from: A, bulletins: {origin: Z, lists: net.9, link_count: 200}, nodes: 200}
      - route: {to: net.1, via: A, for: reaction}
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.3]}}
      - route: {to: net.3, via: A}

# Good and bad news from other routers: what it changes, in which order it counts, and its relay (IV.6).
format: 1
vectors:
  - id: older-good-news
    title: Good news does not undo the later bad news that has overtaken it
    requirements: IV.6-news-order
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 2, lists: net.1, cost: 255}}
      - route: {to: net.1, via: none}
        twin: true
      - send: {from: B, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.1}}
      - route: {to: net.1, via: none, for: reaction}
      - send: {from: B, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.1, horizon: 20}}
      - route: {to: net.1, via: none, for: reaction}
        ruling: order-of-news

  - id: older-bad-news
    title: Bad news does not undo the later good news that has overtaken it
    requirements: IV.6-news-order
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 3, lists: net.3}}
      - route: {to: net.3, via: A}
        twin: true
      - send: {from: B, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3, cost: 255}}
      - send: {from: B, bulletins: {origin: X, sequence: 20, subsequence: 2, lists: net.3, cost: 255}}
      - route: {to: net.3, via: A, for: reaction}

  - id: full-copy-after-news
    title: A late copy of the full bulletin does not undo its news
    requirements: IV.6-news-order
    given: x-with-news
    steps:
      - send: {from: B, bulletins: {origin: X, sequence: 20, lists: [A, net.1, net.2]}}
      - route: {to: net.1, via: none, for: reaction}
      - route: {to: net.3, via: A}

  - id: news-before-its-bulletin
    title: A full bulletin that its own bad news has overtaken does not bring the link back
    requirements: IV.6-news-order
    ruling: order-of-news
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, subsequence: 1, lists: net.1, cost: 255}}
      - route: {to: net.1, via: none}
        twin: true
      - send: {from: B, bulletins: {origin: X, sequence: 21, lists: [A, net.1, net.2]}}
      - route: {to: net.1, via: none, for: reaction}
      - route: {to: net.2, via: A}

  - id: outdated-after-missed-bulletin
    title: After news on a bulletin that was missed, a full bulletin with a lower sequence is outdated
    requirements: IV.3-poll-is-not-stored
    given:
      - x-known
      - send: {from: A, bulletins: {origin: X, sequence: 22, subsequence: 1, lists: net.3}}
      - route: {to: net.3, via: A}
    steps:
      - send: {from: B, bulletins: {origin: X, sequence: 19, lists: [A, net.9]}}
      - send: {from: B, bulletins: {origin: X, sequence: 21, lists: [A, net.9]}}
      - route: {to: net.9, via: none, for: reaction}
      - x-twin

  - id: long-news
    title: News of thirty links, in no order, takes each of them away
    requirements: IV.6-bad-news-removes-link
    given:
      - x-behind-a
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1-31]}}
      - route: {to: net.31, via: A}
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: [net.21-30, net.1-10, net.11-20], cost: 255}}
      - route: {to: net.1, via: none}
      - route: {to: net.20, via: none}
      - route: {to: net.21, via: none}
      - route: {to: net.30, via: none}

  - id: news-on-outdated-bulletin
    title: News on an outdated bulletin is ignored, however high its subsequence
    requirements: IV.3-poll-is-not-stored
    given: x-known
    steps:
      - send:
          from: A
          bulletins: {origin: X, sequence: 19, subsequence: 9, links: [{lists: net.9}, {lists: net.1, cost: 255}]}
      - route: {to: net.9, via: none, for: reaction}
      - route: {to: net.1, via: A}
      - x-twin

  - id: news-count-restarts
    title: After a new full bulletin, news counts from 1 again
    requirements: IV.6-news-order
    given:
      - x-with-news
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.4]}}
      - route: {to: net.4, via: A}
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, subsequence: 1, lists: net.5}}
      - route: {to: net.5, via: A}

  - id: news-high-numbers
    title: Each higher subsequence counts, after a gap, past 127, and up to 255
    requirements: IV.6-news-order
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3}}
      - route: {to: net.3, via: A}
        twin: true
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 2, lists: net.4}}
      - route: {to: net.4, via: A}
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 127, lists: net.5}}
      - route: {to: net.5, via: A}
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 128, lists: net.6}}
      - route: {to: net.6, via: A}
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 255, lists: net.7}}
      - route: {to: net.7, via: A}
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.8]}}
      - route: {to: net.8, via: A}

  - id: news-accumulates
    title: Later news leaves earlier news standing, and a lost link can come back
    requirements: IV.6-news-is-merged
    given: x-with-news
    steps:
      - route: {to: net.3, via: A}
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 3, lists: net.1}}
      - route: {to: net.1, via: A}
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 4, lists: net.3, cost: 255}}
      - route: {to: net.3, via: none}
      - route: {to: net.1, via: A}
      - route: {to: net.2, via: A}

  - id: full-bulletin-ends-news
    title: A new full bulletin drops what news added, and restores what news took away
    requirements: IV.5-full-bulletin-replaces
    given: x-with-news
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 21, lists: [A, net.1, net.2]}}
      - route: {to: net.1, via: A}
      - route: {to: net.3, via: none}

  - id: news-changes-cost
    title: News with another cost replaces the old cost, upwards and downwards
    requirements: IV.6-news-is-merged
    given:
      - two-neighbours
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, net.1], cost: 5}}
      - send: {from: B, bulletins: {sequence: 2, lists: [dut, net.1], cost: 10}}
      - route: {to: net.1, via: A}
    steps:
      - send: {from: A, bulletins: {sequence: 2, subsequence: 1, lists: net.1, cost: 15}}
      - route: {to: net.1, via: B}
      - send: {from: A, bulletins: {sequence: 2, subsequence: 2, lists: net.1, cost: 7}}
      - route: {to: net.1, via: A}

  - id: news-good-and-bad
    title: One bulletin may bring several pieces of good and bad news, in either order
    requirements: [IV.6-news-is-merged, IV.6-bad-news-removes-link]
    given: x-known
    steps:
      - send:
          from: A
          bulletins:
            {origin: X, sequence: 20, subsequence: 1, links: [{lists: [net.1, net.2], cost: 255}, {lists: [net.3, net.4]}]}
      - route: {to: net.4, via: A}
        requirement: IV.6-news-is-merged
      - route: {to: net.2, via: none}
        requirement: IV.6-bad-news-removes-link
      - send:
          from: A
          bulletins: {origin: X, sequence: 20, subsequence: 2, links: [{lists: net.5}, {lists: net.3, cost: 255}]}
      - route: {to: net.5, via: A}
        requirement: IV.6-news-is-merged
      - route: {to: net.3, via: none}
        requirement: IV.6-bad-news-removes-link

  - id: news-from-unknown-origin
    title: News is used and relayed though nothing else is known of its origin
    requirements: [IV.6-news-is-merged, IV.3-flood-newer]
    given: x-behind-a
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 2, lists: [A, net.1]}}
      - route: {to: net.1, via: A}
        requirement: IV.6-news-is-merged
      - expect: {bulletin: {origin: X, sequence: 20, subsequence: 2, lists: net.1, to: B}, since: stimulus, within: update}
        requirement: IV.3-flood-newer

  - id: bad-news-names-one-link
    title: Bad news takes away the one prefix of the one origin that it names
    requirements: IV.6-bad-news-removes-link
    given:
      - x-and-y
      - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.0/24, net.0/25]}}
      - send: {from: B, bulletins: {origin: Y, sequence: 20, lists: [B, net.0/25], cost: 20}}
      - route: {to: net.7, via: A}
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.0/25, cost: 255}}
      - route: {to: net.7, via: B}
      - route: {to: net.200, via: A}

  - id: bad-news-cuts-path
    title: Bad news of a link between routers takes away all that lay behind it, until it is back
    requirements: [IV.6-bad-news-removes-link, IV.6-news-is-merged]
    given: x-known
    steps:
      - send: {from: A, bulletins: {sequence: 2, subsequence: 1, lists: X, cost: 255}}
      - route: {to: net.1, via: none}
        requirement: IV.6-bad-news-removes-link
      - send: {from: A, bulletins: {sequence: 2, subsequence: 2, lists: X}}
      - route: {to: net.1, via: A}
        requirement: IV.6-news-is-merged

  - id: cost-255-is-no-link
    title: Bad news of a link that was never listed makes no link
    requirements: IV.6-bad-news-removes-link
    given: x-known
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.9, cost: 255}}
      - route: {to: net.9, via: none, for: reaction}
      - route: {to: net.1, via: A}
      - x-twin

  - id: news-horizons
    title: The horizons of news are lowered and end as those of a full bulletin do
    requirements: [IV.2-horizon-lowered, IV.2-horizon-ends-at-zero]
    given: [x-known, between-updates]
    steps:
      - send:
          from: A
          bulletins:
            origin: X
            sequence: 20
            subsequence: 1
            links: [{lists: net.3, horizon: 1}, {lists: net.4, horizon: 2}, {lists: net.1, cost: 255, horizon: 5}]
      - expect: {bulletin: {origin: X, lists: net.4, horizon: 1}, within: update}
        requirement: IV.2-horizon-lowered
      - expect_nothing: {bulletin: {origin: X, lists: net.1, cost: 255, horizon: not 4}, since: stimulus, for: 0}
        requirement: IV.2-horizon-lowered
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 2, lists: net.2, cost: 255, horizon: 1}}
      - expect_nothing:
          bulletin: [{origin: X, lists: net.3}, {origin: X, lists: net.2, cost: 255}]
          since: start
        requirement: IV.2-horizon-ends-at-zero

  - id: second-news-relayed
    title: The second piece of news is relayed like the first, under its own number
    requirements: [IV.3-flood-newer, IV.2-relay-keeps-numbers]
    given:
      - x-known
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3}}
      - between-updates
    steps:
      - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 2, lists: net.4, horizon: 4}}
      - expect: {bulletin: {origin: X, lists: net.4, to: B}, within: update}
        requirement: IV.3-flood-newer
      - expect: {bulletin: {origin: X, sequence: 20, subsequence: 2, lists: net.4}, since: stimulus, within: update}
        requirement: IV.2-relay-keeps-numbers

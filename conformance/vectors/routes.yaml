# SPF and the choice of a route (I.2, V).
format: 1
vectors:
  - id: longest-match
    title: The longest prefix wins, even at a higher cost
    requirements: I.2-longest-match
    given: two-neighbours
    steps:
      - send: {from: A, bulletins: {sequence: 2, links: [{lists: dut}, {lists: net.0/24, cost: 1}]}}
      - send: {from: B, bulletins: {sequence: 2, links: [{lists: dut}, {lists: net.0/25, cost: 60}]}}
      - route: {to: net.200, via: A}
      - route: {to: net.7, via: B, within: 0, for: reaction}

  - id: default-route
    title: A prefix of no bits matches what nothing else does
    requirements: [I.2-longest-match, IV.6-significant-bits]
    given: two-neighbours
    steps:
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, 0.0.0.0/0]}}
      - send: {from: B, bulletins: {sequence: 2, lists: [dut, net.0/25]}}
      - route: {to: net.7, via: B}
        requirement: I.2-longest-match
      - route: {to: net.200, via: A}
        requirement: IV.6-significant-bits
        ruling: significant-bits

  - id: prefix-lengths
    title: A host covers one address, and a /30 four
    ruling: significant-bits
    requirements: IV.6-significant-bits
    given: one-neighbour
    steps:
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, net.2, net.8/30]}}
      - route: {to: net.2, via: A}
      - route: {to: net.11, via: A}
      - route: {to: net.3, via: none, for: reaction}
      - route: {to: net.12, via: none, for: reaction}

  - id: cheapest-of-equal-prefixes
    title: Of two routers that offer one prefix, the cheaper gets the traffic
    requirements: I.2-cost-between-equal-prefixes
    given: two-neighbours
    steps:
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, net.0/25], cost: 9}}
      - send: {from: B, bulletins: {sequence: 2, lists: [dut, net.0/25], cost: 4}}
      - route: {to: net.7, via: B, within: 0, for: reaction}

  - id: cost-per-direction
    title: A path is costed in the direction of travel
    requirements: V-cost-per-direction
    ruling: cost-direction
    given: two-neighbours
    steps:
      - send:
          from: A
          bulletins:
            - {origin: A, sequence: 2, links: [{lists: dut, cost: 1}, {lists: X, cost: 20}]}
            - {origin: X, links: [{lists: A, cost: 1}, {lists: B, cost: 90}]}
      - send: {from: B, bulletins: {sequence: 2, links: [{lists: X, cost: 3}, {lists: dut, cost: 90}]}}
      - route: {to: X, via: B, within: 0, for: reaction}

  - id: least-cost
    title: Three cheap hops beat two dear ones, and the traffic goes to the first of them
    requirements: [V.2-least-cost, V.3-routes-follow-paths]
    given: two-neighbours
    steps:
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, Z], cost: 30}}
      - route: {to: Z, via: A}
        requirement: V.3-routes-follow-paths
      - send:
          from: B
          bulletins:
            - {origin: B, sequence: 2, lists: [dut, X], cost: 4}
            - {origin: X, lists: [B, Z], cost: 4}
      - route: {to: Z, via: B, within: 0, for: reaction}
        requirement: V.2-least-cost

  - id: neighbour-by-detour
    title: Even a neighbour is reached by the cheapest path
    requirements: V.2-least-cost
    device: {cost: 2, cost2: 20}
    given: neighbour-on-each-port
    steps:
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, K], cost: 3}}
      - route: {to: K, via: A, within: 0, for: reaction}

  - id: tie-lower-address
    title: Of two equal paths, the one through the lower address is taken, whichever came first
    requirements: V.2-tie-lower-address
    given: two-neighbours
    steps:
      - send: {from: B, bulletins: {sequence: 2, lists: [dut, X]}}
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, X, Y]}}
      - route: {to: X, via: A, within: 0, for: reaction}
      # The order in which the neighbours were last heard must not matter either.
      - send: {from: B, hello: {}}
      - send: {from: B, bulletins: {sequence: 3, lists: [dut, X, Y]}}
      - route: {to: Y, via: A, for: reaction}
      - send: {from: A, hello: {}}
      - send: {from: B, bulletins: {sequence: 4, lists: [dut, X, Y]}}
      - route: {to: Y, via: A, for: reaction}

  - id: maximum-cost
    title: What costs more than maximum_cost gets no route
    requirements: V.2-maximum-cost
    device: {maximum_cost: 40, cost: 5}
    given: one-neighbour
    steps:
      # The text stops only once the limit is passed, so net.2 is left open and net.3 is judged.
      - send:
          from: A
          bulletins:
            sequence: 2
            links: [{lists: [dut, net.1], cost: 34}, {lists: net.2, cost: 50}, {lists: net.3, cost: 60}]
      - route: {to: net.1, via: A}
      - route: {to: net.3, via: none, for: reaction}

  - id: recalculated
    title: Routes follow each change of cost at once
    requirements: V.2-recalculate
    given:
      - two-neighbours
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, X], cost: 5}}
      - send: {from: B, bulletins: {sequence: 2, lists: [dut, X], cost: 10}}
      - route: {to: X, via: A, within: update}
    steps:
      - send: {from: A, bulletins: {sequence: 3, lists: [dut, X], cost: 15}}
      - route: {to: X, via: B}
      - send: {from: B, bulletins: {sequence: 3, lists: [dut, X], cost: 20}}
      - route: {to: X, via: A}

  - id: manual-route
    title: A manual route serves until RSPF learns the same prefix
    requirements: [V.3-manual-routes, V.3-learned-overrides-manual]
    device: {manual_routes: {prefix: net.0/25, via: B}}
    given: two-neighbours
    steps:
      - route: {to: net.7, via: B}
        requirement: V.3-manual-routes
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, net.0/25], cost: 40}}
      - route: {to: net.7, via: A}
        requirement: V.3-learned-overrides-manual

  - id: manual-route-alone
    title: A manual route serves before any neighbour has been heard
    requirements: V.3-manual-routes
    device: {manual_routes: {prefix: net.0/25, via: B}}
    given: started
    steps:
      - route: {to: net.7, via: B}

# SPF on each side of its boundaries, and in either order of discovery (V.2).
format: 1
vectors:
  - id: long-path-is-dear
    title: A path that costs over 255, or over 127, is dearer than one that costs less
    requirements: V.2-least-cost
    device: {cost: 5}
    given: x-and-y
    steps:
      # Through A, net.1 costs 257 and net.2 costs 130. Through B, each costs 100.
      - send: {from: B, bulletins: {origin: Y, links: [{lists: B}, {lists: [net.1, net.2], cost: 90}]}}
      - send:
          from: A
          bulletins:
            - {origin: X, links: [{lists: A}, {lists: [Z, net.2, net.3], cost: 120}]}
            - {origin: Z, links: [{lists: X, cost: 120}, {lists: net.1, cost: 127}]}
      - route: {to: net.3, via: A}
      - route: {to: net.1, via: B, for: reaction}
      - route: {to: net.2, via: B, for: reaction}

  - id: costs-over-255
    title: Paths that cost over 255 are used, and compared, if maximum_cost allows them
    requirements: V.2-least-cost
    device: {maximum_cost: 1000, cost: 5}
    given: two-neighbours
    steps:
      - send:
          from: A
          bulletins:
            - {sequence: 2, links: [{lists: dut}, {lists: X, cost: 127}]}
            - {origin: X, lists: [A, W], cost: 127}
            - {origin: W, links: [{lists: X, cost: 127}, {lists: [net.1, net.2], cost: 50}]}
      - route: {to: net.1, via: A}
      - send:
          from: B
          bulletins:
            - {sequence: 2, links: [{lists: dut}, {lists: Y, cost: 127}]}
            - {origin: Y, lists: [B, Z], cost: 127}
            - {origin: Z, links: [{lists: Y, cost: 127}, {lists: net.1, cost: 49}, {lists: net.2, cost: 51}]}
      - route: {to: net.1, via: B}
      - route: {to: net.2, via: A, for: reaction}

  - id: cheaper-by-one
    title: The whole sum decides, by a single unit, whichever path is found first
    requirements: V.2-least-cost
    given: two-neighbours
    steps:
      # X costs 2 more than A and Y 7 more than B, so X's links are scanned first.
      - send:
          from: A
          bulletins:
            - {sequence: 2, links: [{lists: dut}, {lists: X, cost: 2}]}
            - {origin: X, links: [{lists: A, cost: 2}, {lists: [net.1, net.2, Z], cost: 9}]}
            - {origin: Z, links: [{lists: X, cost: 9}, {lists: Y, cost: 3}, {lists: net.3}]}
      - route: {to: net.3, via: A}
      - send:
          from: B
          bulletins:
            - {sequence: 2, links: [{lists: dut}, {lists: Y, cost: 7}]}
            - {origin: Y, links: [{lists: B, cost: 7}, {lists: [net.1, Z], cost: 3}, {lists: net.2, cost: 5}]}
      - route: {to: net.1, via: B}
      - route: {to: net.3, via: B}
      - route: {to: net.2, via: A, for: reaction}

  # In both ties the lower first hop also has the lower parent, so either reading of V.2 agrees.
  - id: tie-found-last
    title: The lower address wins a tie when its path is the last to be found
    requirements: V.2-tie-lower-address
    given: two-neighbours
    steps:
      - send:
          from: B
          bulletins:
            - {sequence: 2, links: [{lists: dut}, {lists: Y, cost: 2}]}
            - {origin: Y, links: [{lists: B, cost: 2}, {lists: [Z, net.0/25], cost: 8}]}
            - {origin: Z, links: [{lists: Y, cost: 8}, {lists: X, cost: 3}, {lists: net.200}]}
      - route: {to: net.200, via: B}
        twin: true
      - send:
          from: A
          bulletins:
            - {sequence: 2, links: [{lists: dut}, {lists: X, cost: 7}]}
            - {origin: X, links: [{lists: A, cost: 7}, {lists: [Z, net.0/25], cost: 3}]}
      - route: {to: Z, via: A, within: 0, for: reaction}
      - route: {to: net.200, via: A}
      - route: {to: net.7, via: A}

  - id: tie-found-first
    title: The lower address wins a tie when its path is the first to be found
    requirements: V.2-tie-lower-address
    given: two-neighbours
    steps:
      - send:
          from: A
          bulletins:
            - {sequence: 2, links: [{lists: dut}, {lists: X, cost: 2}]}
            - {origin: X, links: [{lists: A, cost: 2}, {lists: [Z, net.0/25], cost: 8}]}
      - send:
          from: B
          bulletins:
            - {sequence: 2, links: [{lists: dut}, {lists: Y, cost: 7}]}
            - {origin: Y, links: [{lists: B, cost: 7}, {lists: [Z, net.0/25, net.200], cost: 3}]}
      - route: {to: net.200, via: B}
        twin: true
      - route: {to: Z, via: A, for: reaction}
      - route: {to: net.7, via: A}

  - id: tie-across-ports
    title: The lower address wins a tie though it was heard later, and on the dearer port
    requirements: V.2-tie-lower-address
    device: {cost: 9, cost2: 2}
    given:
      - started
      - station: {name: K, hellos: true}
      - expect: {bulletin: {origin: [dut, dut.2], lists: K}, within: update}
      - send: {from: K, bulletins: {links: [{lists: dut, cost: 2}, {lists: X, cost: 10}]}}
      - route: {to: X, via: K}
      - station: {name: A, hellos: true}
      - expect: {bulletin: {origin: dut, lists: A}, within: update}
    steps:
      - send: {from: A, bulletins: {links: [{lists: dut, cost: 9}, {lists: X, cost: 3}]}}
      - route: {to: X, via: A, within: 0, for: reaction}

  - id: many-hops
    title: A path of nine hops is found among loops, and beats one dear link
    requirements: V.2-least-cost
    given: two-neighbours
    steps:
      - send: {from: A, bulletins: {sequence: 2, links: [{lists: dut}, {lists: net.9, cost: 40}]}}
      - send:
          from: B
          bulletins:
            - {sequence: 2, lists: [dut, net.7], cost: 3}
            - {origin: net.7, lists: [B, net.2], cost: 3}
            - {origin: net.2, lists: [net.7, net.6], cost: 3}
            - {origin: net.6, links: [{lists: [net.2, net.3], cost: 3}, {lists: net.5, cost: 30}]}
            - {origin: net.3, lists: [net.6, net.4, net.3], cost: 3}
            - {origin: net.4, lists: [net.3, net.1], cost: 3}
            - {origin: net.1, lists: [net.4, net.5], cost: 3}
            - {origin: net.5, links: [{lists: [net.1, net.9], cost: 3}, {lists: net.6, cost: 30}]}
      - route: {to: net.5, via: B}
      - route: {to: net.9, via: B, for: reaction}

  - id: many-branches
    title: Each of ten routers behind one neighbour leads on, in whatever order their costs come
    requirements: V.2-least-cost
    given: one-neighbour
    steps:
      - send:
          from: A
          bulletins:
            - sequence: 2
              links:
                - {lists: dut}
                - {lists: net.1, cost: 40}
                - {lists: net.2, cost: 31}
                - {lists: net.3, cost: 36}
                - {lists: net.4, cost: 12}
                - {lists: net.5, cost: 25}
                - {lists: net.6, cost: 9}
                - {lists: net.7, cost: 17}
                - {lists: net.8, cost: 3}
                - {lists: net.9, cost: 20}
                - {lists: net.10, cost: 2}
            - {origin: net.1, lists: [A, net.21]}
            - {origin: net.2, lists: [A, net.22]}
            - {origin: net.3, lists: [A, net.23]}
            - {origin: net.4, lists: [A, net.24]}
            - {origin: net.5, lists: [A, net.25]}
            - {origin: net.6, lists: [A, net.26]}
            - {origin: net.7, lists: [A, net.27]}
            - {origin: net.8, lists: [A, net.28]}
            - {origin: net.9, lists: [A, net.29]}
            - {origin: net.10, lists: [A, net.30]}
      - route: {to: net.21, via: A}
      - route: {to: net.22, via: A}
      - route: {to: net.23, via: A}
      - route: {to: net.24, via: A}
      - route: {to: net.25, via: A}
      - route: {to: net.26, via: A}
      - route: {to: net.27, via: A}
      - route: {to: net.28, via: A}
      - route: {to: net.29, via: A}
      - route: {to: net.30, via: A}

  - id: island-has-no-routes
    title: Routers that no path leads to give no routes, whether they were never joined or have been cut off
    requirements: V.3-routes-follow-paths
    given: x-known
    steps:
      - send: {from: B, bulletins: [{origin: Y, lists: [Z, net.3]}, {origin: Z, lists: [Y, net.4]}]}
      - route: {to: net.3, via: none, for: reaction}
      - send: {from: A, bulletins: {sequence: 3, lists: dut}}
      - route: {to: net.1, via: none}
      - route: {to: X, via: none}

  - id: route-follows-path
    title: A route takes the first hop of its path, whoever brought the bulletin
    requirements: V.3-routes-follow-paths
    given: x-behind-a
    steps:
      - send: {from: B, to: dut, bulletins: {origin: X, lists: [A, net.1]}}
      - route: {to: net.1, via: A, within: 0, for: reaction}

  - id: route-moves-at-equal-cost
    title: A route moves to another neighbour, and back, though its cost stays the same
    requirements: V.3-routes-follow-paths
    given:
      - two-neighbours
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, net.1]}}
      - send: {from: B, bulletins: {sequence: 2, lists: [dut, net.1]}}
      - route: {to: net.1, via: [A, B]}
    steps:
      - send: {from: A, bulletins: {sequence: 3, lists: dut}}
      - route: {to: net.1, via: B}
      - send: {from: A, bulletins: {sequence: 4, lists: [dut, net.1]}}
      - send: {from: B, bulletins: {sequence: 3, lists: dut}}
      - route: {to: net.1, via: A}

  - id: maximum-cost-reached
    title: What costs exactly maximum_cost has a route, and nothing behind a dearer router has
    requirements: V.2-maximum-cost
    device: {maximum_cost: 40, cost: 5}
    given: one-neighbour
    steps:
      - send:
          from: A
          bulletins:
            - {sequence: 2, links: [{lists: dut}, {lists: X, cost: 20}]}
            - {origin: X, links: [{lists: A, cost: 20}, {lists: [net.1, net.2], cost: 15}, {lists: Y, cost: 16}]}
            - {origin: Y, links: [{lists: X, cost: 16}, {lists: net.3, cost: 1}]}
      - route: {to: net.1, via: A}
      - route: {to: net.2, via: A}
      - route: {to: net.3, via: none, for: reaction}

  - id: longest-match-either-order
    title: The longest prefix wins whenever it arrives, and the next longest when it has gone
    requirements: I.2-longest-match
    given: two-neighbours
    steps:
      - send: {from: A, bulletins: {sequence: 2, links: [{lists: dut}, {lists: [net.0/26, net.7], cost: 60}]}}
      - send: {from: B, bulletins: {sequence: 2, links: [{lists: dut}, {lists: [net.0/24, net.6/31], cost: 1}]}}
      - route: {to: net.6, via: B}
      - route: {to: net.7, via: A}
      - route: {to: net.63, via: A}
      - route: {to: net.64, via: B}
      - send: {from: A, bulletins: {sequence: 3, lists: dut}}
      - route: {to: net.7, via: B}
      - route: {to: net.63, via: B}

  - id: host-beside-its-group
    title: A host and a node group with the same address are two destinations
    requirements: I.2-longest-match
    given: two-neighbours
    steps:
      - send: {from: A, bulletins: {sequence: 2, links: [{lists: dut}, {lists: net.8/29, cost: 1}]}}
      - send: {from: B, bulletins: {sequence: 2, links: [{lists: dut}, {lists: net.8, cost: 30}]}}
      - route: {to: net.8, via: B}
      - route: {to: net.9, via: A}

  - id: equal-prefixes-either-order
    title: The cheaper offer of a prefix wins if it came first too, and the other takes over from it
    requirements: I.2-cost-between-equal-prefixes
    given: two-neighbours
    steps:
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, net.0/25], cost: 4}}
      - send: {from: B, bulletins: {sequence: 2, lists: [dut, net.0/25, net.200], cost: 9}}
      - route: {to: net.200, via: B}
        twin: true
      - route: {to: net.7, via: A, for: reaction}
      - send: {from: A, bulletins: {sequence: 3, lists: dut}}
      - route: {to: net.7, via: B}

  - id: equal-prefixes-host-bits
    title: Node groups that differ only in their host bits are one prefix
    requirements: I.2-cost-between-equal-prefixes
    ruling: host-bits-in-a-node-group
    given: two-neighbours
    steps:
      - send: {from: A, bulletins: {sequence: 2, links: [{lists: [dut, net.129/25]}, {lists: net.1/25, cost: 9}]}}
      - send: {from: B, bulletins: {sequence: 2, links: [{lists: net.130/25, cost: 9}, {lists: [dut, net.2/25]}]}}
      - route: {to: net.7, via: B}
      - route: {to: net.200, via: A, for: reaction}

  - id: erp-changes-nothing
    title: An ERP factor changes neither the cost nor the horizon of its link group
    requirements: [V.2-least-cost, IV.2-horizon-lowered]
    given: two-neighbours
    steps:
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, net.1], cost: 9}}
      - send: {from: B, bulletins: {sequence: 2, lists: [dut, net.1], cost: 4, erp: 30, horizon: 200}}
      - route: {to: net.1, via: B}
        requirement: V.2-least-cost
      - expect: {bulletin: {origin: B, lists: net.1, horizon: 199}, since: stimulus, within: update}
        requirement: IV.2-horizon-lowered

  - id: manual-route-returns
    title: A manual route keeps what RSPF does not cover, and is back when RSPF's route has gone
    requirements: V.3-manual-routes
    device: {manual_routes: [{prefix: net.0/25, via: B}, {prefix: net.128/25, via: A}]}
    given: two-neighbours
    steps:
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, net.0/26]}}
      - route: {to: net.7, via: A}
      - route: {to: net.100, via: B}
      - send: {from: A, bulletins: {sequence: 3, lists: [dut, net.0/25]}}
      - wait: reaction
      - send: {from: A, bulletins: {sequence: 4, lists: dut}}
      - route: {to: net.7, via: B}
      - route: {to: net.200, via: A}

# Connected mode (II.2, IV.4), which needs AX.25.
format: 1
vectors:
  - id: connected-hello
    title: In connected mode hellos go on, as broadcasts with the mode flag clear
    requirements: [II.1-mode-flag, II.1-periodic-hello]
    device: {mode: connected}
    given: connected-neighbour
    steps:
      - expect: {hello: {broadcast: true}, within: hello}
        requirement: II.1-periodic-hello
      - expect: {hello: {flags: 0}, within: hello}
        requirement: II.1-mode-flag

  - id: connect-on-hello
    title: A hello from an unknown router draws a call, and the connection makes an adjacency
    requirements: [II.2-connect-on-hello, II.2-connection-makes-adjacency]
    device: {mode: connected}
    given: started
    steps:
      - station: {name: A, hellos: true}
      - expect: {link: {frame: [SABM, SABME], to: A}, within: connect}
        requirement: II.2-connect-on-hello
      - expect: {bulletin: {origin: dut, lists: A}, within: update}
        requirement: II.2-connection-makes-adjacency

  - id: connection-answered
    title: A neighbour's call is answered, and makes an adjacency
    requirements: [II.2-answer-connection, II.2-connection-makes-adjacency]
    device: {mode: connected}
    given: started
    steps:
      - station: {name: A, hellos: true}
      - send: {from: A, link: connect}
      - expect: {link: {frame: [UA, DM], to: A}}
        requirement: II.2-answer-connection
      - expect: {bulletin: {origin: dut, lists: A}, within: connect + update}
        requirement: II.2-connection-makes-adjacency

  - id: disconnection-is-loss
    title: A connection that ends, and cannot be made again, is reported as bad news
    requirements: II.2-disconnection-loses-adjacency
    device: {mode: connected}
    given:
      - connected-neighbour
      - station: {name: B, hellos: true}
      - expect: {bulletin: {origin: dut, lists: [A, B], to: B}, within: connect + update}
    steps:
      - station: {name: A, calls: refuse}
      - send: {from: A, link: disconnect}
      - expect: {bulletin: {origin: dut, drops: A, to: B}, within: hold + update}

  - id: refused-call
    title: A call that is refused, or not answered, makes no adjacency
    requirements: v22-II.2-refusal-makes-no-adjacency
    when: {version: 22..}
    device: {mode: connected}
    given: connected-neighbour
    steps:
      - station: {name: B, hellos: true, calls: refuse}
      - station: {name: C, hellos: true, calls: ignore}
      - expect_nothing:
          bulletin: [{origin: dut, lists: B}, {origin: dut, lists: C}]
          for: connect + update + reaction

  - id: unheard-caller
    title: A call from a router that has sent no hello is accepted
    requirements: v22-II.4-accept-manual-connection
    when: {version: 22..}
    device: {mode: connected}
    given: started
    steps:
      - send: {from: A, link: connect}
      - expect: {link: {frame: UA, to: A}}

  - id: connected-end-node
    title: An end node that connects is listed
    requirements: III-connected-end-node
    device: {mode: connected}
    given: connected-neighbour
    steps:
      - send: {from: E, link: connect}
      - send: {from: E, ping: dut}
      - expect: {bulletin: {origin: dut, lists: E}, within: update + reaction}

  - id: connected-updates
    title: Each neighbour gets updates and news over its own connection
    requirements: IV.4-connected-updates
    device: {mode: connected}
    given: connected-neighbour
    steps:
      - station: {name: B, hellos: true}
      - expect: {bulletin: {origin: dut, lists: B, to: A, frame: I}, within: connect + update}
      - wait: 2 * reaction
      - send: {from: A, bulletins: {sequence: 2, lists: [dut, X]}}
      - expect: {bulletin: {origin: A, sequence: 2, to: B, frame: I}, within: update}
      - expect: {bulletin: {origin: dut, subsequence: 0, to: A, frame: I}, since: stimulus, within: update}
      - expect: {bulletin: {origin: dut, subsequence: 0, to: B, frame: I}, since: stimulus, within: update}

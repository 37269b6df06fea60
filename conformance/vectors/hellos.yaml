# How RSPF is carried (I.4), and the hello (II.1).
format: 1
vectors:
  - id: hello-sent
    title: The device says hello, in IP protocol 73
    requirements: [I.4-protocol-73, II.1-hello-format]
    steps:
      - expect: {packet: {}, within: startup + hello}
        requirement: I.4-protocol-73
      - expect: {hello: {length: 11..}, since: start, within: startup + 2 * hello}
        requirement: II.1-hello-format

  - id: ttl-one
    title: Hellos, updates and the first exchange all leave with TTL 1
    requirements: I.4-ttl-one
    given: one-neighbour
    steps:
      - expect_nothing: {packet: {ttl: not 1}, since: start, for: update + reaction}

  - id: broadcast-frame
    title: On AX.25, a broadcast is a UI frame to QST-0
    requirements: I.4-broadcast-frame
    when: {link: ax25}
    given: started
    steps:
      - expect: {hello: {frame: UI, qst: true}, within: hello}
      - expect_nothing:
          packet: [{destination: all, qst: false}, {destination: all, frame: not UI}]
          since: start
          for: update

  - id: hello-broadcast
    title: A hello goes to everyone, at the link layer and in IP
    requirements: [I.4-broadcast-address, II.1-hello-is-broadcast]
    given: one-neighbour
    steps:
      - expect: {hello: {broadcast: true}, within: hello}
        requirement: II.1-hello-is-broadcast
      - expect_nothing: {packet: {broadcast: true, destination: not all}, since: start}
        requirement: I.4-broadcast-address

  - id: hello-periodic
    title: Hellos come once per hello interval
    requirements: II.1-periodic-hello
    given:
      - started
      - expect: {hello: {}, within: 3 * hello}
    steps:
      - expect: {hello: {}, not_before: hello / 2, within: hello}
      - expect: {hello: {}, not_before: hello / 2, within: hello}

  - id: hello-on-each-port
    title: Each interface gets its hellos
    requirements: II.1-periodic-hello
    device: {ports: 2}
    given: started
    steps:
      - expect: {hello: {port: 1}, within: hello}
      - expect: {hello: {port: 2}, within: hello}

  - id: hello-checksum
    title: A hello's checksum is right
    requirements: II.1-hello-checksum
    given: started
    steps:
      - expect_nothing: {hello: {checksum: bad}, since: start, for: hello + reaction}

  - id: hello-address
    title: A hello names its sender
    requirements: II.1-hello-address
    given: started
    steps:
      - expect: {hello: {address: dut}, within: hello}

  - id: hello-flags
    title: In datagram mode the flags are 0x01
    requirements: [II.1-mode-flag, II.1-reserved-flags]
    given: started
    steps:
      - expect_nothing: {hello: {flags: 2..}, since: start, for: hello}
        requirement: II.1-reserved-flags
      - expect: {hello: {flags: 1}, within: hello}
        requirement: II.1-mode-flag

  - id: hello-corrupt
    title: A hello with a bad checksum makes no adjacency
    requirements: II.1-corrupt-hello-ignored
    given: started
    steps:
      - station: {name: C, hellos: true}
      - expect: {bulletin: {origin: dut, lists: C}, within: update}
        twin: true
      - send: {from: A, hello: {}, checksum: bad}
      - expect_nothing: {bulletin: {lists: A}, ping: {to: A}, for: update + reaction}
      - station: {name: B, hellos: true}
      - expect: {bulletin: {origin: dut, lists: B}, within: update}

  - id: hello-text
    title: Hellos with short text, and with as much as fits, are accepted
    requirements: II.1-hello-text-accepted
    given: one-neighbour
    steps:
      - station: {name: B, hellos: true, hello: {text: "73\r\n"}}
      - expect: {bulletin: {origin: dut, lists: B}, within: update}
      - station: {name: C, hellos: true, hello: {text: "RSPF router ", text_length: mtu - 31}}
      - expect: {bulletin: {origin: dut, lists: C}, within: update}

  - id: hello-prefers-connections
    title: A router on a connectionless link is a neighbour, whichever mode it prefers
    requirements: II.3-hello-makes-adjacency
    when: {link: ethernet}
    given: one-neighbour
    steps:
      - station: {name: B, hellos: true, hello: {flags: 0}}
      - expect: {bulletin: {origin: dut, lists: B}, within: update}

  - id: own-hello-returns
    title: A hello with the device's own address makes no adjacency
    requirements: II-adjacency-is-heard
    given: one-neighbour
    steps:
      - send: {from: B, hello: {address: dut}, source: dut}
      - station: {name: C, hellos: true}
      - expect: {bulletin: {origin: dut, subsequence: 0, lists: C}, within: update}
        twin: true
      - expect_nothing: {bulletin: {origin: dut, lists: dut}, since: stimulus}

  - id: hello-counter
    title: The counter in a hello counts frames of every kind
    requirements: II.4-frame-counter
    given:
      - one-neighbour
      - expect: {hello: {}, within: hello, capture: {offset: counter_offset}}
      - send: {from: A, ping: dut}
      - send: {from: A, ping: dut}
      - send: {from: A, ping: dut}
      - send: {from: A, arp: dut}
      - expect: {icmp: {type: 0, to: A}, count: 3, since: start, within: startup + update + hello}
    steps:
      # A frame that is sent while the hello is being built may be counted with the next.
      - expect: {hello: {counter_offset: offset - 1 .. offset + 1}, within: hello}

  - id: hello-version-22
    title: A 2.2 router says version 22
    requirements: v22-II.4-send-version-22
    when: {version: 22..}
    given: started
    steps:
      - expect: {hello: {version: 22}, within: hello}

  - id: hello-versions-accepted
    title: A 2.2 router accepts hellos of versions 20, 21 and 29
    requirements: v22-II.4-accept-versions-2x
    when: {version: 22..}
    given: one-neighbour
    steps:
      - station: {name: B, hellos: true, hello: {version: 21}}
      - expect: {bulletin: {origin: dut, lists: B}, within: update}
      - station: {name: C, hellos: true, hello: {version: 20}}
      - expect: {bulletin: {origin: dut, lists: C}, within: update}
      - station: {name: D, hellos: true, hello: {version: 29}}
      - expect: {bulletin: {origin: dut, lists: D}, within: update}

  - id: hello-reserved-flags-ignored
    title: Reserved flags in a hello make no difference
    requirements: v22-II.4-ignore-reserved-flags
    when: {version: 22..}
    given: one-neighbour
    steps:
      - station: {name: B, hellos: true, hello: {flags: 0xFF}}
      - expect: {bulletin: {origin: dut, lists: B}, within: update}

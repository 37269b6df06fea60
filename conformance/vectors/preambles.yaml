# The scenes that vectors start from. A step that fails here makes a vector inconclusive.
format: 1
preambles:
  started:
    - expect: {hello: {}, within: startup + hello}

  # A is a good adjacency, and has sent bulletin 1, which lists the device.
  one-neighbour:
    - started
    - station: {name: A, hellos: true}
    - expect: {bulletin: {origin: dut, lists: A}, within: update}
    - send: {from: A, bulletins: {lists: dut}}

  two-neighbours:
    - one-neighbour
    - station: {name: B, hellos: true}
    - expect: {bulletin: {origin: dut, lists: B}, within: update}
    - send: {from: B, bulletins: {lists: dut}}

  # K is on the device's second port.
  neighbour-on-each-port:
    - one-neighbour
    - station: {name: K, hellos: true}
    - expect: {bulletin: {origin: [dut, dut.2], lists: K}, within: update}
    - send: {from: K, bulletins: {lists: dut}}

  # X lies behind A, whose bulletin is now number 2. B is a neighbour too.
  x-behind-a:
    - two-neighbours
    - send: {from: A, bulletins: {sequence: 2, lists: [dut, X]}}
    - route: {to: X, via: A}

  # The device also holds bulletin 20 of X, which leads to net.1 and net.2.
  x-known:
    - x-behind-a
    - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1, net.2]}}
    - route: {to: net.1, via: A}

  # A periodic update has just ended, so what comes in the next few moments is no part of one.
  between-updates:
    - wait: reaction
    - expect: {bulletin: {origin: dut, subsequence: 0}, within: update}
    - wait: reaction

  # A is connected, and has sent bulletin 1.
  connected-neighbour:
    - started
    - station: {name: A, hellos: true}
    - expect: {link: {frame: SABM, to: A}, within: connect}
    - expect: {bulletin: {origin: dut, lists: A, to: A}, within: update}
    - send: {from: A, bulletins: {lists: dut}}

  # The same, with K on the second port in place of B.
  x-known-with-k:
    - neighbour-on-each-port
    - send: {from: A, bulletins: {sequence: 2, lists: [dut, X]}}
    - route: {to: X, via: A}
    - send: {from: A, bulletins: {origin: X, sequence: 20, lists: [A, net.1, net.2]}}
    - route: {to: net.1, via: A}

  # News 20.1 of X has added net.3, and 20.2 has taken net.1 away.
  x-with-news:
    - x-known
    - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 1, lists: net.3}}
    - route: {to: net.3, via: A}
    - send: {from: A, bulletins: {origin: X, sequence: 20, subsequence: 2, lists: net.1, cost: 255}}
    - route: {to: net.1, via: none}

  # X lies behind A, and Y behind B. Neither has sent a bulletin.
  x-and-y:
    - x-behind-a
    - send: {from: B, bulletins: {sequence: 2, lists: [dut, Y]}}
    - route: {to: Y, via: B}

  # This shows that the device still takes a newer bulletin of X, after one that it had to ignore.
  x-twin:
    - send: {from: A, bulletins: {origin: X, sequence: 30, lists: [A, net.30]}}
    - route: {to: net.30, via: A}
      twin: true

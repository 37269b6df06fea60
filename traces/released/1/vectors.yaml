# Every key of format 1, and every bundled preamble. Only "fails" is ever run.
format: 1
preambles:
  own: [started, wait: 2 * reaction - 1 / 2]

vectors:
  - id: fails
    title: One step holds, and the next fails at once
    requirements: [II.1-hello-address, II.1-periodic-hello]
    steps:
      - {expect: {hello: {address: dut}, within: startup}, requirement: II.1-hello-address}
      - {expect_nothing: {hello: {}, since: start}, requirement: II.1-periodic-hello}

  - id: sending
    title: All that a station can do
    requirements: I.4-ttl-one
    when: {version: 20.., link: ax25, option: suspect-timer}
    device:
      mode: connected
      ports: 2
      groups: [net.0/25, {prefix: net.128/25, cost: 9}]
      manual_routes: {prefix: net.7, via: A}
      cost: 3
    given: [own, connected-neighbour]
    steps:
      - station: {name: [A, K], ping: false, arp: true, chatter: true, calls: refuse, loss: 20, counter: 7}
      - station: {name: B, hellos: true, calls: ignore, hello: {address: X, flags: 1, version: 22, text: hi, text_length: 9}}
      - silence: [A, B]
      - send: {from: A, hello: {address: A, counter: 1, flags: 0, text: hi, text_length: 4}, repeat: 2, checksum: bad}
      - send: {from: A, hello: {}, to: dut, source: W, ttl: 2, version: 1, type: 9, truncate: 8, checksum: zero}
      - send:
          from: C
          bulletins:
            - {origin: Y, sequence: 0x8001, subsequence: 1, lists: net.1-3, cost: 255, horizon: 2, erp: 16, count: 4}
            - {origin: Z, link_count: 3, links: [{lists: dut}, {lists: [dut.2, 10.0.0.0/8], cost: cost + 1}]}
          cuts: [17, 35]
          only: [3, 1]
          last: false
          id: 7
          nodes: 1
          sync: 4
          number: 1
          total: 2
          checksum: plain
          to: all
      - send: {from: D, raw: 15 03 0000 2c800008 0001 01, checksum: as-written}
      - send: {from: E, ping: dut}
      - send: {from: F, arp: dut}
      - send: {from: L, datagram: net.9, ttl: 1}
      - send: {from: G, link: connect}
      - send: {from: G, link: disconnect}
      - expect: {link: {frame: [UA, DM], to: G}}

  - id: judging
    title: All that a step can ask
    requirements: I.4-ttl-one
    when: {link: ethernet}
    given: [one-neighbour, two-neighbours, neighbour-on-each-port, x-behind-a, x-known, between-updates]
    steps:
      - expect:
          packet: {port: 1, broadcast: true, qst: false, frame: ethernet, source: dut, destination: [all, all.2]}
          within: update
          not_before: 1
          count: 2
          since: stimulus
      - expect: {packet: {ttl: not 7, ip_fragmented: false, version: version, type: {not: [1, 3]}, length: ..256, checksum: pseudo-header}}
      - expect: {hello: {flags: 0..1, counter: 1.., counter_offset: -1..1}, capture: {seen: counter}, since: previous}
      - expect: {fragment: {number: 1, total: 1, sync: 4, nodes: 1, id: seen + 1}}
      - expect:
          bulletin:
            - {origin: X, sequence: 7, subsequence: 0, link_count: 1, last: [right, missing, misplaced], in_update: true}
            - {lists: A, cost: 1..127, horizon: 3, omits: B, drops: C}
            - {only: [{lists: A, cost: 5}, {lists: net.0/25, horizon: 2}]}
      - expect: {ping: {to: A}, test: {destination: A}, icmp: {type: 3, code: 1}, arp: {operation: [request, reply]}}
      - expect_nothing: {ping: {}, for: suspect + maxping * ping, beyond: 1}
      - route: {to: net.7, via: [A, B], from: H, within: update, for: hello}
      - route: {to: net.8, via: none}

# An installed JNOS 2.0 with RSPF, called jnos and found on PATH, over KISS on a pty.
format: 1
name: jnos
description: JNOS 2.0, which carries the RSPF 2.1 code of NOS
version: 21
attachment: {kind: pty}
ports: 2
modes: {datagram: datagram, connected: vc}
options: [suspect-timer, poll-after-loss, restart-catch-up]

# JNOS takes a received Last flag for a mark of its own, and leaves that adjacency without a route.
avoid: [last-flag]

# ping, fragment and arp are fixed in the program. Bad news waits for one more suspect time.
speed: 10
jobs: 24
timers:
  startup: 30
  reaction: 6
  hello: 15
  update: 40
  suspect: 35
  ping: 60
  hold: 35
  fragment: 30
  connect: 10
  arp: 900

settings: {maxping: 2, horizon_link: 32}

files:
  spool/: ""
  autoexec.nos: |
    ip address $address
    ax25 mycall $callsign
    attach asy $device_name - ax25 ax$port 4096 $mtu 9600
    ifconfig ax$port ipaddress $port_address
    ifconfig ax$port broadcast $broadcast
    mode ax$port $mode
    rspf mode $mode
    route addprivate $port_network ax$port
    route add $group ax1 direct 1
    route add $costed_group ax1 direct $group_cost
    route addprivate $manual_prefix ax1 $manual_via
    rspf interface ax$port $port_cost $horizon_link
    rspf suspecttimer $suspect
    rspf rrhtimer $hello
    rspf timer $update
    rspf maxping $maxping

start: jnos -C -n -g0 -S dumb -d $folder autoexec.nos

known_failures:
  default-route: It stores 0.0.0.0/0 but does not install it
  disconnection-is-loss: It keeps a neighbour for as long as it hears hellos
  traffic-keeps-adjacency: &suspect-timer Only hellos and ARP restart its suspect timer
  envelopes-keep-adjacency: *suspect-timer
  bad-news-relayed: It relays the merged list in place of the news
  second-news-relayed: &link-count It miscounts the link groups when it merges news, and relays too little
  news-horizons: *link-count
  flood-ahead-of-path: &unreachable It drops the bulletin of an origin that it cannot reach
  bad-news-cuts-path: *unreachable
  flood-longer-horizon: &second-copy It ignores a second copy whatever its horizon
  horizon-one-longer: *second-copy
  horizon-of-each-number: *second-copy
  horizon-of-news: *second-copy
  news-longer-horizon: *second-copy
  longer-copy-is-stored: *second-copy
  poll-about-itself: &about-itself It answers only a newer bulletin about itself
  stale-about-itself: *about-itself
  end-node-becomes-router: It gives no first exchange to a router that it knew as an end node
  last-flag-sent: It never sets the flag
  last-flag-in-each-bulletin: It ignores bad news that has the Last flag
  partial-from-unknown-origin: &partial It records the number of news, or of an origin's first bulletin, that came in part
  partial-gives-no-number: *partial
  partial-news-keeps-number: *partial
  next-envelope-after-loss: &next-envelope It discards the fragments of an envelope when their sender starts another
  unicast-within-broadcast: *next-envelope
  one-router-address: It originates under the address of each interface
  sequence-far-ahead: &signed It orders sequence numbers as signed, on a circle from 0 to 32767
  sequence-past-32767: *signed
  sequence-beside-the-wrap: *signed
  own-sequence-wraps: *signed
  news-on-missed-bulletin: &new-sequence It takes news under a new sequence for a full list
  news-after-partial: *new-sequence
  news-before-its-bulletin: It lets a full bulletin undo the news that overtook it
  good-news-relayed: &late It relays only in its periodic update
  news-to-second-port: *late
  neighbour-by-detour: It always routes to a neighbour directly
  tie-lower-address: &tie It breaks a tie by the order in which it last heard its neighbours
  tie-across-ports: *tie
  manual-route: It keeps a manual route whose metric is lower

skip:
  last-flag-moves: It relays nothing of an origin after news of two links, so the test is not reached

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
  traffic-keeps-adjacency: Only hellos and ARP restart its suspect timer
  bad-news-relayed: It relays the merged list in place of the news
  flood-ahead-of-path: It drops the bulletin of an origin that it cannot reach
  flood-longer-horizon: It ignores a second copy whatever its horizon
  poll-about-itself: It answers only a newer bulletin about itself
  last-flag-sent: It never sets the flag
  one-router-address: It originates under the address of each interface
  sequence-far-ahead: It orders sequence numbers as signed, on a circle from 0 to 32767
  sequence-past-32767: It orders sequence numbers as signed, on a circle from 0 to 32767
  news-on-missed-bulletin: It takes news under a new sequence for a full list
  good-news-relayed: It relays only in its periodic update
  neighbour-by-detour: It always routes to a neighbour directly
  tie-lower-address: It breaks a tie by the order in which it last heard its neighbours
  manual-route: It keeps a manual route whose metric is lower

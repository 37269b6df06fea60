# Every key of format 1.
format: 1
version: 21
checksum: plain
last_flag: false
address: 44.128.0.1
text: "hello text"
interfaces:
  - {name: tap0, cost: 5, broadcast: 44.255.255.255, mtu: 256}
  - {name: tap1}
groups:
  - {prefix: 44.129.0.0/24, cost: 9}
manual_routes:
  - {prefix: 44.129.8.0/24, via: 44.128.0.2}
horizons: {link: 32, group: 32, local: 1, portable: 32}
timers: {hello: 900, update: 1800, suspect: 1900, ping: 0.5, hold: 60, fragment: 30, end_node: 3600}
maxping: 3
maximum_cost: 300
quality: {threshold: 80, cost_factor: 1.5}
set_forwarding: false
